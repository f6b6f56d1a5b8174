#pragma once

#include <array>
#include <string_view>

#include "core/io/writers/writers.h"

namespace lode::internal {

// A format that graphs can be converted to.
struct OutputFormat {
  std::string_view name;
  std::string_view endings;                     // Of the file names that choose it.
  void (*write)(const LoadedGraphs&, Output&);  // Null for a folder.
  bool keeps_classes = true;
  bool keeps_vertex_ids = true;
  bool keeps_graph_ids = true;
};

// The first is the default.
inline constexpr auto kOutputFormats = std::to_array<OutputFormat>({
    {"tve", ".txt .lg .tve .graph .gspan", write_tve},
    {"jsonl", ".jsonl", write_json_lines, true, false},
    {"csv", ".csv",
     [](const LoadedGraphs& input, Output& output) { write_edge_list(input, ',', output); }},
    {"tsv", ".tsv .edges",
     [](const LoadedGraphs& input, Output& output) { write_edge_list(input, '\t', output); }},
    {"graphml", ".graphml .xml", write_graphml},
    {"dot", ".dot .gv", write_dot, false, false},
    {"counted", "", write_counted_lists, false, false},
    {"mtx", ".mtx", write_matrix_market, false, false, false},
    {"metis", ".metis", write_metis, false, false, false},
    {"tudataset", "", nullptr, true, false, false},
});

}  // namespace lode::internal
