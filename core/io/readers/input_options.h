#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "core/graph/graph_builder.h"

namespace lode::internal {

enum class GraphFormat {
  kTve,
  kJsonLines,
  kCounted,
  kTuDataset,
  kEdges,
  kMatrixMarket,
  kMetis,
  kGraphMl,
  kSmiles,
  kSdf
};

struct FormatName {
  std::string_view option;
  std::string_view words;
};

// The names of each format, indexed by GraphFormat.
inline constexpr std::array<FormatName, 10> kFormatNames = {{{"tve", "t/v/e text"},
                                                             {"jsonl", "JSON Lines"},
                                                             {"counted", "counted lists"},
                                                             {"tudataset", "TUDataset"},
                                                             {"edges", "edge list"},
                                                             {"mtx", "Matrix Market"},
                                                             {"metis", "METIS"},
                                                             {"graphml", "GraphML"},
                                                             {"smiles", "SMILES"},
                                                             {"sdf", "SDF"}}};

constexpr const FormatName& name_of(GraphFormat format) {
  return kFormatNames[static_cast<std::size_t>(format)];
}

// How to read an input. An option that is left empty is detected from the content.
struct InputOptions {
  GraphOptions graph;
  std::string encoding;
  std::optional<GraphFormat> format;
  bool skip_invalid = false;
  // For tables.
  std::string columns;
  std::optional<char> separator;  // A space stands for any run of blanks.
  std::optional<bool> has_header;
  std::string vertex_labels_path;
  // For GraphML.
  std::string vertex_attribute;
  std::string edge_attribute;
};

}  // namespace lode::internal
