#pragma once

#include <string>
#include <vector>

#include "core/graph/graph_builder.h"
#include "core/graph/plain_graph.h"

namespace lode::internal {

// Colour sets are numbered in 16 bits.
inline constexpr std::uint32_t kLargestTemplate = 18;
// There are 7,741 trees of this size, and nearly three times more with each further vertex.
inline constexpr std::uint32_t kLargestOfAllTrees = 15;

// Trees of one size that are counted together. Their labels are positions in the two lists. An
// empty list means that any label of the network fits; the trees then use label 0 throughout.
struct Templates {
  std::vector<PlainGraph> graphs;
  std::vector<std::string> vertex_labels;
  std::vector<std::string> edge_labels;

  std::uint32_t vertices() const { return static_cast<std::uint32_t>(graphs[0].labels.size()); }
};

// These three throw UsageError if the size is not allowed. Edges point away from vertex 0.
Templates path_template(std::uint64_t vertices);
Templates star_template(std::uint64_t vertices);
Templates all_trees(std::uint64_t vertices);

// Throws InputError unless the file has held one tree.
Templates template_of(const LoadedGraphs& loaded, const std::string& file);

}  // namespace lode::internal
