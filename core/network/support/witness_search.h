#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/network/support/search_plan.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

// Looks for one embedding that maps a given pattern vertex to a given network vertex.
//
// Inner vertices are placed by backtracking, always the one with the fewest choices next. A failure
// knows which earlier choices caused it and jumps back to the latest of those, so the neighbours of
// a hub are not tried one by one for a fault that lies elsewhere. Leaves are then placed all at
// once, by bipartite matching. Use one object on each thread.
class WitnessSearch {
 public:
  enum class Verdict { kFound, kImpossible, kOverBudget };

  // Each round after round 0 tries neighbours in another order. The worker is used only to check
  // for cancellation.
  WitnessSearch(const SearchPlan& plan, std::uint64_t budget, std::uint64_t round,
                const Worker& worker);

  Verdict find(VertexId root, LocalVertex image);
  // Writes the images by pattern vertex. Valid after find() has returned kFound.
  void copy_witness(std::span<LocalVertex> witness) const {
    for (std::size_t i = 0; i < places_.size(); ++i) witness[i] = places_[i].image;
  }

 private:
  static constexpr LocalVertex kUnplaced = UINT32_MAX;
  static constexpr std::uint32_t kLeaf = UINT32_MAX;

  // The depths whose choices caused a failure, as bits. The last bit stands for all depths from 63
  // on.
  using ConflictSet = std::uint64_t;
  static ConflictSet conflict_at(std::uint32_t depth) {
    return ConflictSet{1} << std::min(depth, 63U);
  }

  struct Place {
    LocalVertex image = kUnplaced;
    std::uint32_t depth = kLeaf;
    std::uint32_t placed_links = 0;
    std::uint32_t leaf_position = 0;  // Of a leaf's image among its anchor's neighbours.
    std::uint64_t visit = 0;
  };

  struct Level {
    VertexId vertex;
    std::uint32_t source_link;  // Its neighbours are the choices, which the other links check.
    std::uint32_t next;
    std::uint32_t left;
    ConflictSet conflicts;
  };

  void place(VertexId vertex, LocalVertex image, std::uint32_t depth);
  void unplace(VertexId vertex);
  bool open_level(std::uint32_t depth);
  bool advance(std::uint32_t depth);
  bool fits(Level& level, LocalVertex image) const;
  VertexId holder_of(VertexId vertex, LocalVertex image) const;
  bool place_leaves(ConflictSet& conflicts);
  bool place_leaf(VertexId leaf, ConflictSet& conflicts);
  bool take_free_neighbour(VertexId leaf, std::uint32_t first);
  std::span<const LocalVertex> choices_of_leaf(VertexId leaf) const {
    return neighbours_[plan_->links[plan_->vertices[leaf].first_link].back].vertices();
  }

  const SearchPlan* plan_;
  std::uint64_t budget_;
  std::uint64_t round_;
  const Worker* worker_;
  std::uint64_t steps_ = 0;
  std::uint64_t visit_ = 0;
  std::vector<Place> places_;
  std::vector<Level> levels_;
  std::vector<NeighbourList> neighbours_;  // By link, once its first vertex is placed.
  std::vector<std::pair<VertexId, std::size_t>> displaced_;
};

}  // namespace lode::internal
