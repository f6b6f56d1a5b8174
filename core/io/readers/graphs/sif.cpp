// Cytoscape's SIF: a vertex alone, or a vertex, a relation and any number of further vertices.

#include "core/io/readers/readers.h"
#include "core/io/readers/tables/columns.h"
#include "core/io/readers/tables/label_file.h"
#include "core/io/readers/tables/rows.h"
#include "core/io/readers/vertex_ids.h"
#include "core/io/streams/line_reader.h"

namespace lode::internal {
namespace {

// SIF has no header, but Pathway Commons and spreadsheets write one.
bool is_sif_header(std::span<const std::string_view> fields, std::uint64_t line, Reading& reading) {
  if (reading.options.has_header) return *reading.options.has_header;
  const bool names_ends = fields.size() == 3 && fields[0].size() > 1 &&
                          suitability(fields[0], Role::kFrom) && suitability(fields[2], Role::kTo);
  // "gene1 pp gene2" may well be an edge.
  const std::string middle = names_ends ? lower_case(fields[1]) : "";
  const bool is_header = suitability(middle, Role::kLabel) || middle.ends_with("type");
  return reading.choose(
             line, "this row",
             {{Evidence::kPlausible, "an edge", option_name("header", "no")},
              {evidence_of(false, is_header), "a header", option_name("header", "yes")}}) == 1;
}

}  // namespace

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
  bool is_first = true;
  while (lines.next_filled()) {
    const std::vector<std::string_view> fields =
        separator == kAnyBlanks ? split_at_blanks(lines.text()) : split_at(lines.text(), separator);
    if (fields.empty() || lines.text().starts_with("# ")) continue;
    if (std::exchange(is_first, false) && is_sif_header(fields, lines.number(), reading)) {
      reading.note("Took the first row as a header; see " + option_name("header") + ".");
      continue;
    }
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
