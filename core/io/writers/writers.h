#pragma once

#include <string>

#include "core/graph/graph_builder.h"
#include "core/io/streams/output.h"

namespace lode::internal {

// One for each format of `lode convert`. The graphs must have their vertices' names. Each throws
// UsageError before it writes, rather than lose what its format cannot hold.
void write_tve(const LoadedGraphs& input, Output& output);
void write_json_lines(const LoadedGraphs& input, Output& output);
void write_counted_lists(const LoadedGraphs& input, Output& output);
void write_edge_list(const LoadedGraphs& input, char separator, Output& output);
void write_matrix_market(const LoadedGraphs& input, Output& output);
void write_metis(const LoadedGraphs& input, Output& output);
void write_graphml(const LoadedGraphs& input, Output& output);
void write_dot(const LoadedGraphs& input, Output& output);
void write_tudataset(const LoadedGraphs& input, const std::string& folder);

}  // namespace lode::internal
