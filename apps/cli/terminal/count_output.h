#pragma once

#include <string>
#include <vector>

#include "core/counting/colours/counter.h"
#include "core/io/streams/output.h"

namespace lode::internal {

// The results of `lode count`.
struct CountResults {
  const std::vector<std::string>& names;  // By tree.
  const Templates& templates;
  const CountQuery& query;
  const TreeCounts& counts;
};

std::string to_table(const CountResults& results);
std::string to_json_lines(const CountResults& results);
// As CSV. `graphs` must have its vertices' names.
void write_by_vertex(const CountResults& results, const GraphSet& graphs, Output& output);

}  // namespace lode::internal
