#include "core/io/writers/features.h"
#include <algorithm>
#include "core/io/fields.h"
#include "core/io/streams/block_writer.h"

namespace lode::internal {

std::vector<std::string_view> write_libsvm(const Features& features, Output& output) {
  const GraphSet& graphs = features.graphs;
  std::vector<std::string_view> classes;
  for (std::uint32_t id = 0; id < graphs.classes.size(); ++id) {
    classes.push_back(graphs.classes.text(id));
  }
  // LIBSVM needs a target on every line.
  if (std::ranges::count(graphs.class_of, kNoClass) > 0) classes.emplace_back();
  std::ranges::sort(classes);
  const auto is_target = [](std::string_view name) {
    return is_number(name) && name.find(',') == std::string_view::npos;
  };
  if (std::ranges::all_of(classes, is_target)) classes.clear();
  BlockWriter text(output);
  for (GraphId id = 0; id < graphs.size(); ++id) {
    if (classes.empty() && !graphs.class_of.empty()) {
      text << graphs.class_name(id);
    } else {
      text << static_cast<std::uint64_t>(std::ranges::lower_bound(classes, graphs.class_name(id)) -
                                         classes.begin());
    }
    for (const GraphId pattern : features.rows[id]) text << ' ' << pattern + 1 << ":1";
    // Programs that read LIBSVM take the number of columns from the highest one that they see, so
    // the last column has to appear even if it is all zeros.
    const bool ends_early =
        features.rows[id].empty() || features.rows[id].back() + 1 < features.patterns.size();
    if (id == 0 && ends_early) text << ' ' << features.patterns.size() << ":0";
    text << '\n';
  }
  text.finish();
  return classes;
}

void write_feature_table(const Features& features, Output& output) {
  const GraphSet& graphs = features.graphs;
  BlockWriter text(output);
  text << (graphs.class_of.empty() ? "graph" : "graph,class");
  for (GraphId id = 0; id < features.patterns.size(); ++id) {
    text << ',' << to_csv_field(features.patterns.name(id));
  }
  text << '\n';
  std::string cells;
  for (GraphId id = 0; id < features.patterns.size(); ++id) cells += ",0";
  for (GraphId id = 0; id < graphs.size(); ++id) {
    text << to_csv_field(graphs.name(id));
    if (!graphs.class_of.empty()) text << ',' << to_csv_field(graphs.class_name(id));
    for (const std::size_t pattern : features.rows[id]) cells[2 * pattern + 1] = '1';
    text << cells << '\n';
    for (const std::size_t pattern : features.rows[id]) cells[2 * pattern + 1] = '0';
  }
  text.finish();
}

void write_feature_matrix(const Features& features, Output& output) {
  std::uint64_t entries = 0;
  for (const std::vector<GraphId>& row : features.rows) entries += row.size();
  BlockWriter text(output);
  text << "%%MatrixMarket matrix coordinate integer general\n"
       << features.graphs.size() << ' ' << features.patterns.size() << ' ' << entries << '\n';
  for (GraphId id = 0; id < features.graphs.size(); ++id) {
    for (const GraphId pattern : features.rows[id]) text << id + 1 << ' ' << pattern + 1 << " 1\n";
  }
  text.finish();
}

}  // namespace lode::internal
