#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/network/support/search_plan.h"
#include "core/network/support/witness_search.h"

namespace lode::internal {

// The order in which to place a pattern's vertices from one root, worked out once for many
// searches. Cycles are closed as early as possible and leaves come last. Where a cycle can be
// followed in two directions, the order forks, and the search takes the side with fewer choices.
class MatchingOrder {
 public:
  using VertexMask = std::uint32_t;
  static constexpr std::uint32_t kMostVertices = 32;

  // An edge from a vertex that is placed earlier.
  struct Anchor {
    VertexId vertex = 0;
    const Relation* relation = nullptr;
  };

  struct Step {
    VertexId vertex;
    VertexId twin;  // Its previous twin if that is placed and is not the root, or kNoVertex.
    VertexSet domain;
    Anchor anchor;
    std::span<const Anchor>
        closing;              // The further anchors, which close cycles or are parallel edges.
    VertexMask constraining;  // The anchors and the twin.
    VertexMask rivals;        // The placed vertices that could have taken the same image.
    const Step* next = nullptr;
    const Step* alternative = nullptr;  // May be taken in place of this step.
  };

  // The pattern may have at most kMostVertices. The steps are put on the arena.
  MatchingOrder(const SearchPlan& plan, VertexId root, Arena& arena);

  VertexId root() const { return root_; }
  // Null if the root is the only vertex.
  const Step* first() const { return first_; }

 private:
  const Step* steps_after(VertexMask placed);
  Step* make_step(VertexId id, VertexMask placed);

  const SearchPlan* plan_;
  VertexId root_;
  Arena* arena_;
  std::array<VertexMask, kMostVertices> adjacent_{};
  VertexMask core_ = 0;  // The vertices on cycles, and on the paths between those and the root.
  std::vector<std::pair<VertexMask, const Step*>> known_;  // Where forks may meet again.
  const Step* first_ = nullptr;
};

// Looks for a witness by backjumping along a MatchingOrder. A step costs a fraction of one of
// WitnessSearch, which is the stronger method and takes over where this one gives up.
class OrderedSearch {
 public:
  using Verdict = WitnessSearch::Verdict;

  // Each round after round 0 tries neighbours in another order. A witness is left in `images`, by
  // pattern vertex.
  OrderedSearch(const MatchingOrder& order, std::uint64_t budget, std::uint64_t round,
                std::span<LocalVertex> images, const Worker& worker)
      : order_(&order), budget_(budget), round_(round), images_(images.data()), worker_(&worker) {}

  Verdict find(LocalVertex root_image);

 private:
  using VertexMask = MatchingOrder::VertexMask;
  using Step = MatchingOrder::Step;

  [[gnu::always_inline]] NeighbourList list_of(const MatchingOrder::Anchor& anchor) const {
    return anchor.relation->list(images_[anchor.vertex]);
  }

  // These return the vertices whose images caused the failure, or none if the search is over.
  VertexMask extend(const Step* step);
  VertexMask close_cycles(const Step& step);
  VertexMask try_image(const Step& step, LocalVertex image);
  VertexMask fail(VertexMask conflicts, std::uint32_t choices);

  const MatchingOrder* order_;
  std::uint64_t budget_;
  std::uint64_t round_;
  LocalVertex* images_;
  const Worker* worker_;
  std::uint64_t steps_ = 0;
};

}  // namespace lode::internal
