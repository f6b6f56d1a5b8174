// A folder of files that are read side by side: NAME_graph_indicator and NAME_node_labels have a
// line for each vertex, NAME_A and NAME_edge_labels for each arc, and NAME_graph_labels for each
// graph.

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/io/readers/folders/side_file.h"
#include "core/io/readers/readers.h"

namespace lode::internal {
namespace {

// A file of labels, with the texts that its numbers stand for if lode wrote those beside it.
class TuLabels : public SideFile {
 public:
  TuLabels(const Folder& folder, const std::string& stem, Reading& reading)
      : SideFile(folder, stem + "_labels.txt", reading) {
    SideFile mapping(folder, stem + "_label_map.txt", reading);
    while (mapping.exists() && mapping.lines().next_filled()) {
      std::string_view text = mapping.lines().text();
      const std::string number(take_word(text));
      texts_[number] = mapping.lines().unquoted(text);
    }
  }

  std::string label() {
    std::string given = lines().unquoted(lines().text());
    if (texts_.empty()) return given;
    const auto text = texts_.find(given);
    if (text == texts_.end()) {
      lines().refuse(quoted_excerpt(given) +
                     " is not in the map of the labels; add it, or remove the map");
    }
    return text->second;
  }

  std::string next_label(std::string_view owner) {
    next_line(owner);
    return label();
  }

 private:
  std::map<std::string, std::string> texts_;
};

class TuDataset {
 public:
  TuDataset(const Folder& folder, const std::string& stem, Reading& reading)
      : reading_(reading),
        builder_(reading.builder),
        arcs_(folder, stem + "_A.txt", reading),
        indicator_(folder, stem + "_graph_indicator.txt", reading),
        vertex_labels_(folder, stem + "_node", reading),
        edge_labels_(folder, stem + "_edge", reading),
        classes_(folder, stem + "_graph", reading) {}

  void read() {
    // Holding all arcs in memory lets them come in any order. A listener is there to avoid
    // holding the whole input, so with one the arcs must come graph by graph.
    if (reading_.options.graph.listener == nullptr) hold_arcs();
    std::optional<Arc> arc = next_arc();
    std::optional<std::uint64_t> owner = next_owner(0);
    for (std::uint64_t graph = owner == 0 ? 0 : 1; has_graph(graph, owner); ++graph) {
      const std::uint64_t first = vertices_ + 1;
      for (; owner == graph; owner = next_owner(graph)) add_vertex();
      for (; arc && arc->lower() <= vertices_; arc = next_arc()) add_arc(*arc, first);
      builder_.end_graph(std::to_string(graph), 1, classes_.exists() ? classes_.label() : "");
    }
    if (arc) {
      refuse_arc(*arc,
                 fmt::format("there are only {} vertices; check that the files belong together",
                             vertices_));
    }
    vertex_labels_.finish("vertex");
    edge_labels_.finish("arc");
    classes_.finish("graph");
  }

 private:
  struct Arc {
    std::uint64_t from;
    std::uint64_t to;
    std::uint64_t line;
    LabelId label;

    std::uint64_t lower() const { return std::min(from, to); }
  };

  // A graph without vertices appears only in the file of classes, so that file, if there is one,
  // decides which graphs exist.
  bool has_graph(std::uint64_t& graph, std::optional<std::uint64_t> owner) {
    if (!classes_.exists()) {
      graph = owner.value_or(graph);
      return owner.has_value();
    }
    if (owner) classes_.next_label("graph");
    if (owner || !classes_.lines().next_filled()) return owner.has_value();
    classes_.lines().refuse(
        "this line comes after the last graph that has a vertex; give the file one line for each "
        "graph, and no header");
  }

  std::optional<std::uint64_t> next_owner(std::uint64_t last) {
    LineReader& lines = indicator_.lines();
    if (!lines.next_filled()) return std::nullopt;
    const std::optional<std::uint64_t> graph = whole_number(lines.text());
    if (!graph || *graph < last || *graph > kMostIds) {
      lines.refuse(quoted_excerpt(lines.text()) +
                   " is not the next vertex's graph; number the graphs from 1, and list their "
                   "vertices in that order");
    }
    return graph;
  }

  void add_vertex() {
    const LabelId label = vertex_labels_.exists()
                              ? builder_.vertex_label(vertex_labels_.next_label("vertex"))
                              : builder_.no_vertex_label();
    builder_.add_vertex(label, VertexName::of(std::to_string(++vertices_)), 1);
  }

  std::optional<Arc> read_arc() {
    LineReader& lines = arcs_.lines();
    if (!lines.next_filled()) return std::nullopt;
    const std::string_view text = lines.text();
    const std::size_t gap = std::min(text.find_first_of(",; \t"), text.size());
    const std::uint64_t from = whole_number(text.substr(0, gap)).value_or(0);
    const std::uint64_t to =
        whole_number(text.substr(std::min(text.find_first_not_of(",; \t", gap), text.size())))
            .value_or(0);
    if (from == 0 || to == 0) {
      lines.refuse(quoted_excerpt(text) +
                   " is not an arc; write 'FROM, TO', with vertices numbered from 1");
    }
    return Arc{from, to, lines.number(),
               edge_labels_.exists() ? builder_.edge_label(edge_labels_.next_label("arc"))
                                     : builder_.no_edge_label()};
  }

  void hold_arcs() {
    while (const std::optional<Arc> arc = read_arc()) held_.push_back(*arc);
    std::ranges::stable_sort(held_, {}, &Arc::lower);
    std::ranges::reverse(held_);
  }

  std::optional<Arc> next_arc() {
    if (held_.empty()) return read_arc();
    const Arc arc = held_.back();
    held_.pop_back();
    return arc;
  }

  void add_arc(const Arc& arc, std::uint64_t first) {
    if (arc.lower() < first) {
      refuse_arc(
          arc,
          "its graph's arcs came further up, and a split input needs them together; sort the arcs");
    }
    if (std::max(arc.from, arc.to) > vertices_) {
      refuse_arc(arc, "its ends are not in one graph; check that the files belong together");
    }
    builder_.add_edge(static_cast<VertexId>(arc.from - first),
                      static_cast<VertexId>(arc.to - first), arc.label, arc.line);
  }

  [[noreturn]] void refuse_arc(const Arc& arc, std::string_view why) {
    throw InputError(arcs_.lines().name(), arc.line,
                     fmt::format("this arc joins {} and {}, but {}", arc.from, arc.to, why));
  }

  Reading& reading_;
  GraphBuilder& builder_;
  SideFile arcs_;
  SideFile indicator_;
  TuLabels vertex_labels_;
  TuLabels edge_labels_;
  TuLabels classes_;
  std::vector<Arc> held_;
  std::uint64_t vertices_ = 0;
};

}  // namespace

void read_tudataset(const Folder& folder, const std::string& stem, Reading& reading) {
  TuDataset(folder, stem, reading).read();
}

}  // namespace lode::internal
