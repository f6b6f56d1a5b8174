// The "raw" folder of the Open Graph Benchmark. num-node-list and num-edge-list have a line for
// each graph, and edge one for each edge, whose ends count from 0 within their graph.

#include <fmt/format.h>

#include "core/io/readers/folders/side_file.h"
#include "core/io/readers/readers.h"

namespace lode::internal {
namespace {

// A column of the first of two files that exists. Real numbers are features, and no labels.
class OgbLabels {
 public:
  OgbLabels(const Folder& folder, const std::string& stem, std::array<std::string, 2> names,
            std::string_view kind, Reading& reading)
      : kind_(kind) {
    const std::string& given =
        kind == "vertex" ? reading.options.vertex_attribute : reading.options.edge_attribute;
    const std::string option = option_name(fmt::format("{}_attribute", kind));
    column_ = given.empty() ? 1 : whole_number(given).value_or(0);
    const std::string& name =
        given.empty() && SideFile(folder, stem + names[0], reading).exists() ? names[0] : names[1];
    SideFile first(folder, stem + name, reading);
    const std::vector<std::string_view> cells = first.exists() && first.lines().next_filled()
                                                    ? split_at(first.lines().text(), ',')
                                                    : std::vector<std::string_view>();
    if (!given.empty() && (column_ == 0 || column_ > cells.size())) {
      reading.refuse(0, fmt::format("{} has {} columns; give {} the number of one, from 1", name,
                                    cells.size(), option));
    }
    if (cells.empty()) return;
    if (given.empty() && name == names[1] && !whole_number(cells[0])) {
      reading.note(fmt::format("Left out the real numbers of {}; {} takes a column as labels.",
                               name, option));
      return;
    }
    reading.note(fmt::format("Took column {} of {} as the {} labels; {} chooses a column of {}.",
                             column_, name, kind, option, names[1]));
    file_.emplace(folder, stem + name, reading);
  }

  std::optional<std::string_view> next() {
    if (!file_) return std::nullopt;
    const std::vector<std::string_view> cells = split_at(file_->next_line(kind_), ',');
    if (column_ > cells.size()) {
      file_->lines().refuse(fmt::format("this line has no column {}; complete it", column_));
    }
    return cells[column_ - 1];
  }

  void finish() {
    if (file_) file_->finish(kind_);
  }

 private:
  std::string_view kind_;
  std::size_t column_ = 1;
  std::optional<SideFile> file_;
};

std::uint64_t count_in(SideFile& file) {
  const std::optional<std::uint64_t> count = whole_number(file.lines().text());
  if (count && *count <= kMostIds) return *count;
  file.lines().refuse(fmt::format("{} is not a count; give a whole number up to {}",
                                  quoted_excerpt(file.lines().text()), kMostIds));
}

Edge next_ogb_edge(SideFile& edges, std::uint64_t vertices) {
  const std::vector<std::string_view> ends = split_at(edges.next_line("edge"), ',');
  const auto end = [&](std::size_t i) {
    return ends.size() == 2 ? whole_number(ends[i]).value_or(vertices) : vertices;
  };
  if (std::max(end(0), end(1)) >= vertices) {
    edges.lines().refuse(fmt::format(
        "{} is not an edge among its graph's {} vertices; check that the files belong together",
        quoted_excerpt(edges.lines().text()), vertices));
  }
  return {static_cast<VertexId>(end(0)), static_cast<VertexId>(end(1)), 0};
}

// Several tasks, or the real numbers of a regression, make no classes.
bool holds_classes(SideFile file) {
  constexpr std::uint32_t kMostClasses = 1000;
  Dictionary values;
  while (file.exists() && file.lines().next_filled()) {
    const std::string_view text = file.lines().text();
    const std::size_t point = std::min(text.find('.'), text.size());
    if (text.find(',') != std::string_view::npos ||
        text.find_first_not_of(".0", point) != std::string_view::npos ||
        values.intern(text) == kMostClasses) {
      return false;
    }
  }
  return file.exists();
}

}  // namespace

void read_ogb(const Folder& folder, const std::string& stem, Reading& reading) {
  GraphBuilder& builder = reading.builder;
  SideFile edges(folder, stem + "edge.csv", reading);
  SideFile vertex_counts(folder, stem + "num-node-list.csv", reading);
  SideFile edge_counts(folder, stem + "num-edge-list.csv", reading);
  SideFile classes(folder, stem + "graph-label.csv", reading);
  OgbLabels vertex_labels(folder, stem, {"node-label.csv", "node-feat.csv"}, "vertex", reading);
  OgbLabels edge_labels(folder, stem, {"edge_reltype.csv", "edge-feat.csv"}, "edge", reading);
  const bool has_classes = holds_classes(SideFile(folder, stem + "graph-label.csv", reading));
  if (classes.exists() && !has_classes) {
    reading.note("Left out graph-label.csv, which is not one column of classes.");
  }
  std::vector<Edge> held;
  while (vertex_counts.lines().next_filled()) {
    const std::uint64_t vertices = count_in(vertex_counts);
    const std::uint64_t line = vertex_counts.lines().number();
    edge_counts.next_line("graph");
    held.clear();
    for (std::uint64_t left = count_in(edge_counts); left > 0; --left) {
      held.push_back(next_ogb_edge(edges, vertices));
      const std::optional<std::string_view> label = edge_labels.next();
      held.back().label = label ? builder.edge_label(*label) : builder.no_edge_label();
    }
    reading.check_vertex_count(builder.loaded().vertices + vertices,
                               builder.loaded().listed_edges + held.size(), 0);
    for (VertexId vertex = 0; vertex < vertices; ++vertex) {
      const std::optional<std::string_view> label = vertex_labels.next();
      builder.add_vertex(label ? builder.vertex_label(*label) : builder.no_vertex_label(),
                         {vertex, {}}, line);
    }
    for (const Edge& edge : held) builder.add_edge(edge.from, edge.to, edge.label, line);
    const std::string_view graph_class = has_classes ? classes.next_line("graph") : "";
    builder.end_graph("", line, graph_class == "nan" ? "" : graph_class);
  }
  edges.finish("edge");
  edge_counts.finish("graph");
  if (has_classes) classes.finish("graph");
  vertex_labels.finish();
  edge_labels.finish();
}

}  // namespace lode::internal
