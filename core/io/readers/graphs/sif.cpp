// Cytoscape's SIF: a vertex alone, or a vertex, a relation and any number of further vertices.

#include "core/io/readers/readers.h"
#include "core/io/readers/tables/label_file.h"
#include "core/io/readers/tables/rows.h"
#include "core/io/readers/vertex_ids.h"
#include "core/io/streams/line_reader.h"

namespace lode::internal {

void read_sif(TextSource& source, Reading& reading) {
  GraphBuilder& builder = reading.builder;
  // Names may hold spaces only in a file that has tabs.
  const char separator = reading.options.separator.value_or(
      source.peek().find('\t') != std::string_view::npos ? '\t' : kAnyBlanks);
  LabelFile label_file(reading, false);
  LineReader lines(source);
  VertexIds ids;
  const auto vertex_for = [&](const VertexName& name) {
    if (const std::optional<VertexId> vertex = ids.find(name)) return *vertex;
    ids.add(name);
    return builder.add_vertex(label_file.label_of("", name), name, lines.number());
  };
  bool has_warned_of_spaces = false;
  while (lines.next_filled()) {
    const std::vector<std::string_view> fields =
        separator == kAnyBlanks ? split_at_blanks(lines.text()) : split_at(lines.text(), separator);
    if (fields.empty() || lines.text().starts_with("# ")) continue;
    if (fields.size() == 2) {
      reading.reject(lines.number(),
                     quoted_excerpt(lines.text()) +
                         " has two fields; write 'FROM RELATION TO', or a vertex alone");
      continue;
    }
    if (fields.size() == 1 && split_at_blanks(fields[0]).size() > 2 &&
        !std::exchange(has_warned_of_spaces, true)) {
      reading.choose(lines.number(), "this line, which has no tab,",
                     {{Evidence::kPlausible, "one vertex", "that vertex an edge"},
                      {Evidence::kPlausible, "an edge", option_name("separator", "space")}});
    }
    const VertexId from = vertex_for(VertexName::of(fields[0]));
    for (std::size_t i = 2; i < fields.size(); ++i) {
      builder.add_edge(from, vertex_for(VertexName::of(fields[i])), builder.edge_label(fields[1]),
                       lines.number());
    }
  }
  for (const VertexName& lone : label_file.unused_in("")) vertex_for(lone);
  if (builder.loaded().vertices > 0) builder.end_graph("", lines.number());
  label_file.finish();
}

}  // namespace lode::internal
