// The result of matching as a matrix, with a row for each graph and a column for each pattern.
#pragma once

#include <string>
#include <vector>
#include "core/graph/graph_set.h"
#include "core/io/streams/output.h"

namespace lode::internal {

struct Features {
  const GraphSet& graphs;
  const GraphSet& patterns;
  std::vector<std::vector<GraphId>> rows;  // The patterns that each graph holds, ascending.
};

// LIBSVM needs each class to be a number. If the classes are not numbers, they are numbered in
// sorted order, and their names are returned in that order.
std::vector<std::string_view> write_libsvm(const Features& features, Output& output);
void write_feature_table(const Features& features, Output& output);
void write_feature_matrix(const Features& features, Output& output);

}  // namespace lode::internal
