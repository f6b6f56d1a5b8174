#include "core/network/support/witness_search.h"

#include <algorithm>

#include "core/base/bits.h"

namespace lode::internal {

WitnessSearch::WitnessSearch(const SearchPlan& plan, std::uint64_t budget, std::uint64_t round,
                             const Worker& worker)
    : plan_(&plan),
      budget_(budget),
      round_(round),
      worker_(&worker),
      places_(plan.vertices.size()),
      levels_(plan.vertices.size()),
      neighbours_(plan.links.size()) {}

WitnessSearch::Verdict WitnessSearch::find(VertexId root, LocalVertex image) {
  for (Place& place : places_) place = {};
  steps_ = 0;
  place(root, image, 0);
  for (std::uint32_t depth = 1;; ++depth) {
    ConflictSet conflicts = 0;
    if (!open_level(depth)) {
      if (place_leaves(conflicts)) return Verdict::kFound;
    } else if (advance(depth)) {
      continue;
    } else {
      conflicts = levels_[depth].conflicts;
    }
    // Conflict-directed backjumping: go back to the latest choice in the conflict set that has an
    // alternative left.
    for (;;) {
      if (conflicts <= conflict_at(0)) return Verdict::kImpossible;
      if (steps_ > budget_) return Verdict::kOverBudget;
      worker_->check_cancelled();
      do {
        unplace(levels_[--depth].vertex);
      } while ((conflicts & conflict_at(depth)) == 0);
      levels_[depth].conflicts |= depth > 63 ? conflicts : conflicts & (conflict_at(depth) - 1);
      if (advance(depth)) break;
      conflicts = levels_[depth].conflicts;
    }
  }
}

inline void WitnessSearch::place(VertexId vertex, LocalVertex image, std::uint32_t depth) {
  places_[vertex].image = image;
  places_[vertex].depth = depth;
  for (std::uint32_t i = plan_->vertices[vertex].first_link; i < plan_->vertices[vertex].end_link;
       ++i) {
    const SearchPlan::Link& link = plan_->links[i];
    ++places_[link.to].placed_links;
    if (places_[link.to].image == kUnplaced) neighbours_[i] = link.relation->list(image);
  }
}

inline void WitnessSearch::unplace(VertexId vertex) {
  places_[vertex].image = kUnplaced;
  for (std::uint32_t i = plan_->vertices[vertex].first_link; i < plan_->vertices[vertex].end_link;
       ++i) {
    --places_[plan_->links[i].to].placed_links;
  }
}

// Chooses the inner vertex to place at this depth. Returns false if only leaves are left.
inline bool WitnessSearch::open_level(std::uint32_t depth) {
  std::uint64_t best = UINT64_MAX;
  for (const VertexId vertex : plan_->inner) {
    const Place& place = places_[vertex];
    if (place.image != kUnplaced || place.placed_links == 0) continue;
    Level level{vertex, 0, 0, UINT32_MAX, 0};
    for (std::uint32_t i = plan_->vertices[vertex].first_link; i < plan_->vertices[vertex].end_link;
         ++i) {
      const SearchPlan::Link& link = plan_->links[i];
      if (places_[link.to].image == kUnplaced || neighbours_[link.back].size() >= level.left) {
        continue;
      }
      level.source_link = link.back;
      level.left = neighbours_[link.back].size();
      level.conflicts = conflict_at(places_[link.to].depth);
    }
    // Estimates the number of choices, in fixed point. Each placed neighbour is assumed to leave an
    // eighth of them.
    const std::uint64_t choices =
        (std::uint64_t{level.left} << 24) >> std::min(3 * place.placed_links, 24U);
    if (choices >= best) continue;
    best = choices;
    levels_[depth] = level;
  }
  if (best == UINT64_MAX) return false;
  Level& level = levels_[depth];
  if (round_ > 0 && level.left > 1) {
    level.next = scale_to_range(mix_bits((round_ << 48) + steps_), level.left);
  }
  return true;
}

inline bool WitnessSearch::advance(std::uint32_t depth) {
  Level& level = levels_[depth];
  const std::span<const LocalVertex> choices = neighbours_[level.source_link].vertices();
  const VertexSet& domain = plan_->vertices[level.vertex].domain;
  while (level.left > 0) {
    const LocalVertex image = choices[level.next];
    level.next = level.next + 1 == choices.size() ? 0 : level.next + 1;
    --level.left;
    ++steps_;
    if (!domain.contains(image) || !fits(level, image)) continue;
    place(level.vertex, image, depth);
    return true;
  }
  return false;
}

inline bool WitnessSearch::fits(Level& level, LocalVertex image) const {
  const auto reject_for = [&](VertexId other) {
    level.conflicts |= conflict_at(places_[other].depth);
    return false;
  };
  const SearchPlan::Vertex& vertex = plan_->vertices[level.vertex];
  for (std::uint32_t i = vertex.first_link;
       places_[level.vertex].placed_links > 1 && i < vertex.end_link; ++i) {
    const SearchPlan::Link& link = plan_->links[i];
    if (link.back == level.source_link || places_[link.to].image == kUnplaced) continue;
    if (!neighbours_[link.back].holds(image)) return reject_for(link.to);
  }
  if (const VertexId holder = holder_of(level.vertex, image); holder != kNoVertex) {
    return reject_for(holder);
  }
  // Twins can be swapped, so their images need only be tried in ascending order. The root is
  // exempt, as its image is given.
  const auto is_chosen = [&](VertexId twin) {
    return twin != kNoVertex && places_[twin].image != kUnplaced && places_[twin].depth > 0;
  };
  if (is_chosen(vertex.twin_before) && places_[vertex.twin_before].image > image) {
    return reject_for(vertex.twin_before);
  }
  if (is_chosen(vertex.twin_after) && places_[vertex.twin_after].image < image) {
    return reject_for(vertex.twin_after);
  }
  return true;
}

inline VertexId WitnessSearch::holder_of(VertexId vertex, LocalVertex image) const {
  for (const VertexId rival : plan_->label_classes[plan_->vertices[vertex].label_class]) {
    if (places_[rival].image == image) return rival;
  }
  return kNoVertex;
}

bool WitnessSearch::place_leaves(ConflictSet& conflicts) {
  for (const VertexId leaf : plan_->leaves) {
    if (places_[leaf].depth == 0) continue;
    // The neighbours that its twin has passed over are not free, so it starts after the twin's
    // image.
    const VertexId twin = plan_->vertices[leaf].twin_before;
    const bool follows = twin != kNoVertex && places_[twin].depth == kLeaf;
    if (take_free_neighbour(leaf, follows ? places_[twin].leaf_position + 1 : 0) ||
        place_leaf(leaf, conflicts)) {
      continue;
    }
    for (const VertexId other : plan_->leaves) {
      if (places_[other].depth == kLeaf) places_[other].image = kUnplaced;
    }
    return false;
  }
  return true;
}

inline bool WitnessSearch::take_free_neighbour(VertexId leaf, std::uint32_t first) {
  const std::span<const LocalVertex> choices = choices_of_leaf(leaf);
  for (std::uint32_t i = first; i < choices.size(); ++i) {
    ++steps_;
    if (!plan_->vertices[leaf].domain.contains(choices[i]) ||
        holder_of(leaf, choices[i]) != kNoVertex) {
      continue;
    }
    places_[leaf].image = choices[i];
    places_[leaf].leaf_position = i;
    return true;
  }
  return false;
}

// Searches breadth first for an augmenting path: a chain of leaves in which each can take the image
// of the next, and the last can take a free vertex. If there is none, the leaves that were reached
// have too few choices. The conflict set is then their neighbours in the pattern, and the inner
// vertices that occupy their choices.
bool WitnessSearch::place_leaf(VertexId leaf, ConflictSet& conflicts) {
  ConflictSet in_the_way = 0;
  places_[leaf].visit = ++visit_;
  displaced_.assign(1, {leaf, 0});
  for (std::size_t i = 0; i < displaced_.size(); ++i) {
    const VertexId current = displaced_[i].first;
    LocalVertex vacated = places_[current].image;
    if (take_free_neighbour(current, 0)) {
      for (std::size_t link = i; link != 0;) {
        link = displaced_[link].second;
        std::swap(places_[displaced_[link].first].image, vacated);
      }
      return true;
    }
    in_the_way |= conflict_at(places_[plan_->links[plan_->vertices[current].first_link].to].depth);
    for (const LocalVertex image : choices_of_leaf(current)) {
      const VertexId holder = holder_of(current, image);
      if (holder == kNoVertex || !plan_->vertices[current].domain.contains(image)) continue;
      if (places_[holder].depth != kLeaf) {
        in_the_way |= conflict_at(places_[holder].depth);
      } else if (std::exchange(places_[holder].visit, visit_) != visit_) {
        displaced_.emplace_back(holder, i);
      }
    }
  }
  conflicts = in_the_way;
  return false;
}

}  // namespace lode::internal
