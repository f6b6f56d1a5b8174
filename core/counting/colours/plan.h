#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/counting/colours/colour_sets.h"
#include "core/counting/colours/host.h"

namespace lode::internal {

// Vertices go through a stage in blocks of this size. An entry of the scratch memory holds one
// value for each vertex of the block.
inline constexpr std::size_t kBlockVertices = 8;
// Rows are padded to whole vectors.
inline constexpr std::size_t kRowAlignment = 4;

// The numbers of colourful embeddings of one rooted subtree, by vertex and colour set. A single
// vertex needs no table, and has stride 0.
struct CountTable {
  VertexRange rows;
  std::size_t stride = 0;
  std::size_t offset = 0;  // In a colouring's memory.
};

// Computes the counts for some children of a vertex: for one child by a sum over the neighbours,
// and for several by the product of two earlier steps.
struct PlanStep {
  bool is_product = false;
  std::span<const ColourSets::Pair> pairs;  // Moves or splits.
  std::size_t entries = 0;
  std::size_t out = 0;  // This and the factors are entries of the scratch memory.
  std::size_t left = 0;
  std::size_t right = 0;
  LinkKind link = 0;
  CountTable source;
};

// A whole template, rooted at one of its orbits.
struct Goal {
  std::size_t tree;
  std::size_t result;          // In the scratch memory.
  double embeddings_per_copy;  // Over all vertices, and with the tree's other goals.
  double embeddings_per_copy_at_vertex;
};

// One pass over the vertices, which fills a table or counts goals. Its intermediate results stay in
// the cache.
struct Stage {
  std::vector<VertexRange> pieces;
  std::vector<PlanStep> steps;
  std::optional<CountTable> table;  // Of the last step.
  std::vector<Goal> goals;
};

// How one colouring is counted.
class Plan {
 public:
  // `at_every_vertex` roots each tree at all its orbits, rather than at the cheapest.
  Plan(const Templates& templates, const Host& host, bool at_every_vertex);
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;

  std::uint32_t colours;
  std::vector<Stage> stages;
  std::vector<double> automorphisms;  // By tree.
  std::size_t table_values = 0;
  std::size_t scratch_entries = 0;
  std::size_t widest_row = 0;
  // Expected for one colouring. The bytes are those of tables and neighbour lists, cached or not.
  double operations = 0;
  double bytes_moved = 0;

 private:
  class Builder;

  ColourSets sets_;
};

}  // namespace lode::internal
