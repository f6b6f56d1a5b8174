// A folder of files that are read side by side: NAME_graph_indicator and NAME_node_labels have a
// line for each vertex, NAME_A and NAME_edge_labels for each arc, and NAME_graph_labels for each
// graph.

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/base/sorting.h"
#include "core/io/readers/readers.h"
#include "core/io/streams/line_reader.h"

namespace lode::internal {
namespace {

constexpr std::string_view kIndicatorEnding = "_graph_indicator.txt";

// One of the files, which may be absent.
class SideFile {
 public:
  SideFile(const std::string& path, Reading& reading) : path_(path), reading_(reading) {
    for (const char* const ending : {"", ".gz", ".zst"}) {
      if (source_ || !std::filesystem::exists(path + ending)) continue;
      lines_.emplace(source_.emplace(reading.open(path + ending)));
    }
  }

  bool exists() const { return lines_.has_value(); }
  LineReader& lines() {
    if (!lines_) throw InputError(path_, "a TUDataset needs this file; put it in the folder");
    return *lines_;
  }

  std::string next_label(std::string_view owner) {
    if (!lines().next_filled()) {
      lines().refuse(
          fmt::format("the file ends before the last {}; give it one line for each", owner));
    }
    return lines().unquoted(lines().text());
  }

  void finish(std::string_view owner) {
    if (!source_) return;
    if (lines().next_filled()) {
      lines().refuse(fmt::format(
          "this line comes after the last {}; give the file one line for each, and no header",
          owner));
    }
    reading_.take_warnings(*source_);
  }

 private:
  std::string path_;
  Reading& reading_;
  std::optional<TextSource> source_;
  std::optional<LineReader> lines_;
};

class TuDataset {
 public:
  TuDataset(const std::string& stem, Reading& reading)
      : reading_(reading),
        builder_(reading.builder),
        arcs_(stem + "_A.txt", reading),
        indicator_(stem + std::string(kIndicatorEnding), reading),
        vertex_labels_(stem + "_node_labels.txt", reading),
        edge_labels_(stem + "_edge_labels.txt", reading),
        classes_(stem + "_graph_labels.txt", reading) {
    builder_.name_source(stem + "_A.txt");
  }

  void read() {
    // Holding all arcs in memory lets them come in any order. A load filter is there to avoid
    // holding the whole input, so with one the arcs must come graph by graph.
    if (reading_.options.graph.listener == nullptr) hold_arcs();
    std::optional<Arc> arc = next_arc();
    std::optional<std::uint64_t> owner = next_owner(0);
    for (std::uint64_t graph = owner == 0 ? 0 : 1; has_graph(graph, owner); ++graph) {
      const std::uint64_t first = vertices_ + 1;
      for (; owner == graph; owner = next_owner(graph)) add_vertex();
      for (; arc && arc->lower() <= vertices_; arc = next_arc()) add_arc(*arc, first);
      builder_.end_graph(
          std::to_string(graph), 1,
          classes_.exists() ? classes_.lines().unquoted(classes_.lines().text()) : "");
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
  SideFile vertex_labels_;
  SideFile edge_labels_;
  SideFile classes_;
  std::vector<Arc> held_;
  std::uint64_t vertices_ = 0;
};

// Archives and PyTorch Geometric put the files a folder or two further down.
std::vector<std::string> find_stems(const std::filesystem::path& folder, int depth) {
  std::vector<std::string> stems;
  std::vector<std::filesystem::path> folders;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename();
    if (name.starts_with('.')) continue;
    if (entry.is_directory(ignored)) folders.push_back(entry);
    if (const std::size_t end = name.rfind(kIndicatorEnding); end != std::string::npos) {
      stems.push_back(folder / name.substr(0, end));
    }
  }
  if (!stems.empty() || depth == 0) return stems;
  for (const std::filesystem::path& inner : folders) {
    std::ranges::move(find_stems(inner, depth - 1), std::back_inserter(stems));
  }
  return stems;
}

}  // namespace

void read_tudataset(Reading& reading) {
  std::vector<std::string> stems = find_stems(reading.name, 2);
  sort_uniquely(stems);
  if (stems.empty()) {
    reading.refuse(
        0, fmt::format("this folder is no TUDataset, as it has no NAME{}; give a file of graphs",
                       kIndicatorEnding));
  }
  if (stems.size() > 1) {
    reading.refuse(
        0, fmt::format("this folder holds both {} and {}; give one that holds a single TUDataset",
                       stems[0], stems[1]));
  }
  TuDataset(stems[0], reading).read();
}

bool is_part_of_tudataset(const std::string& path) {
  constexpr std::string_view kArcs = "_A.txt";
  std::error_code ignored;
  return path.ends_with(kArcs) &&
         std::filesystem::exists(
             path.substr(0, path.size() - kArcs.size()) + std::string(kIndicatorEnding), ignored);
}

}  // namespace lode::internal
