#pragma once

#include <string>
#include <vector>

#include "core/graph/graph_builder.h"
#include "core/graph/plain_graph.h"

namespace lode::internal {

// A set of a template's vertices is one word.
inline constexpr std::uint32_t kLargestTemplate = 32;
// Colour sets are numbered in 16 bits.
inline constexpr std::uint32_t kLargestColouredTree = 18;
// There are 7,741 trees of this size, and nearly three times more with each further vertex.
inline constexpr std::uint32_t kLargestOfAllTrees = 15;

// An edge as seen from one end: its label, and in a directed network its direction.
using LinkKind = std::uint32_t;
constexpr LinkKind link_kind(LabelId label, bool incoming) {
  return 2 * label + (incoming ? 1 : 0);
}

// Connected graphs that are counted in one network. Their labels are positions in the two lists. An
// empty list means that any label of the network fits; the graphs then use label 0 throughout.
struct Templates {
  std::vector<PlainGraph> graphs;
  std::vector<std::string> vertex_labels;
  std::vector<std::string> edge_labels;

  // Of the first. Colour coding takes trees of one size at a time.
  std::uint32_t vertices() const { return static_cast<std::uint32_t>(graphs[0].labels.size()); }
};

inline bool suits_colour_coding(const PlainGraph& connected) {
  return connected.edges.size() + 1 == connected.labels.size() && !connected.edges.empty() &&
         connected.labels.size() <= kLargestColouredTree;
}

// Maps each label of a network to the templates' number for it, or to kUnwantedLabel.
inline constexpr LabelId kUnwantedLabel = UINT32_MAX;
std::vector<LabelId> wanted_labels(const Dictionary& labels,
                                   const std::vector<std::string>& wanted);

// These throw UsageError if the size is not allowed. Edges point to the higher vertex, but for the
// one that closes a cycle.
Templates path_template(std::uint64_t vertices);
Templates star_template(std::uint64_t vertices);
Templates cycle_template(std::uint64_t vertices);
Templates clique_template(std::uint64_t vertices);
Templates all_trees(std::uint64_t vertices);

// Throws InputError unless each graph of the file can be counted.
Templates templates_of(const LoadedGraphs& loaded, const std::string& file);

}  // namespace lode::internal
