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
  kSdf,
  kGml,
  kPajek,
  kGexf,
  kSif,
  kNodeLink,
  kGraph6,
  kDimacs,
  kRdf,
  kAdjacency,
  kOgb
};

struct FormatName {
  std::string_view option;
  std::string_view words;
};

// The names of each format, indexed by GraphFormat.
inline constexpr auto kFormatNames = std::to_array<FormatName>({
    {"tve", "t/v/e text"},
    {"jsonl", "JSON Lines"},
    {"counted", "counted lists"},
    {"tudataset", "TUDataset"},
    {"edges", "edge list"},
    {"mtx", "Matrix Market"},
    {"metis", "METIS"},
    {"graphml", "GraphML"},
    {"smiles", "SMILES"},
    {"sdf", "SDF"},
    {"gml", "GML"},
    {"pajek", "Pajek"},
    {"gexf", "GEXF"},
    {"sif", "SIF"},
    {"node-link", "node-link JSON"},
    {"graph6", "graph6"},
    {"dimacs", "DIMACS"},
    {"rdf", "N-Triples or Turtle"},
    {"adjacency", "adjacency matrix"},
    {"ogb", "OGB"},
});

constexpr const FormatName& name_of(GraphFormat format) {
  return kFormatNames[static_cast<std::size_t>(format)];
}

// The labels of the two sides of a two-mode network.
inline constexpr std::array<std::string_view, 2> kSideLabels{"left", "right"};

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
  bool two_mode = false;
  // For formats whose vertices and edges have attributes.
  std::string vertex_attribute;
  std::string edge_attribute;
  AtomLabels atom_labels;  // For molecules.
};

}  // namespace lode::internal
