#pragma once

#include <string>

#include "core/graph/graph_builder.h"
#include "core/io/streams/output.h"

namespace lode::internal {

// There is one writer for each format that graphs can be converted to. The graphs must have been
// read with their vertices' names. If a format cannot hold all that is in the graphs, its writer
// throws UsageError before writing anything.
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
