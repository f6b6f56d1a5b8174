#include "core/network/support/ordered_search.h"

#include <algorithm>
#include <bit>

namespace lode::internal {

MatchingOrder::MatchingOrder(const SearchPlan& plan, VertexId root, Arena& arena)
    : plan_(&plan),
      root_(root),
      arena_(&arena),
      core_(static_cast<VertexMask>(low_bits<std::uint64_t>(plan.vertex_count()))) {
  for (const SearchPlan::Link& link : plan.links) {
    adjacent_[plan.links[link.back].to] |= 1U << link.to;
  }
  // The core is what is left when leaves other than the root are cut off again and again.
  for (VertexMask before = 0; before != core_;) {
    before = core_;
    for (VertexId vertex = plan.vertex_count(); vertex-- > 0;) {
      if (vertex != root && without_lowest_bit(adjacent_[vertex] & core_) == 0) {
        core_ &= ~(1U << vertex);
      }
    }
  }
  first_ = steps_after(1U << root);
}

const MatchingOrder::Step* MatchingOrder::steps_after(VertexMask placed) {
  for (const auto& [mask, step] : known_) {
    if (mask == placed) return step;
  }
  VertexMask frontier = 0;
  for_each_vertex(0, placed, [&](VertexId vertex) { frontier |= adjacent_[vertex] & ~placed; });
  if (frontier == 0) return nullptr;
  // The criteria are the bytes of one number, the weightiest first.
  const auto urgency = [&](VertexId vertex) {
    const VertexMask adjacent = adjacent_[vertex];
    return ((core_ >> vertex) & 1) << 24 | count_bits(adjacent & placed) << 16 |
           count_bits(adjacent & core_) << 8 | count_bits(adjacent);
  };
  const auto most_urgent = [&](VertexMask among) {
    VertexId best = kNoVertex;
    std::uint32_t highest = 0;
    for_each_vertex(0, among, [&](VertexId vertex) {
      const std::uint32_t own = urgency(vertex);
      if (own > highest) best = vertex;
      highest = std::max(highest, own);
    });
    return best;
  };
  Step* const step = make_step(most_urgent(frontier), placed);
  if ((frontier & core_) == 0) return step;

  // The steps after a fork are shared where its sides meet again, but their number is still
  // bounded.
  constexpr std::size_t kMostStates = 64;
  const VertexMask elsewhere = frontier & core_ & ~adjacent_[step->anchor.vertex];
  const bool closes_cycle = count_bits(adjacent_[step->vertex] & placed) > 1;
  if (!closes_cycle && elsewhere != 0 && known_.size() < kMostStates) {
    step->alternative = make_step(most_urgent(elsewhere), placed);
  }
  known_.emplace_back(placed, step);
  return step;
}

MatchingOrder::Step* MatchingOrder::make_step(VertexId id, VertexMask placed) {
  const SearchPlan::Vertex& vertex = plan_->vertices[id];
  const std::span<Anchor> anchors = arena_->allocate<Anchor>(vertex.end_link - vertex.first_link);
  std::size_t count = 0;
  for (std::uint32_t i = vertex.first_link; i < vertex.end_link; ++i) {
    const SearchPlan::Link& link = plan_->links[i];
    if (((placed >> link.to) & 1) == 0) continue;
    anchors[count++] = {link.to, plan_->links[link.back].relation};
  }
  VertexMask rivals = 0;
  for (const VertexId rival : plan_->label_classes[vertex.label_class]) rivals |= 1U << rival;
  const VertexId twin = vertex.twin_before;
  const bool follows = twin != kNoVertex && twin != root_ && ((placed >> twin) & 1) != 0;
  Step& step = arena_->allocate<Step>(1)[0];
  step = {.vertex = id,
          .twin = follows ? twin : kNoVertex,
          .domain = vertex.domain,
          .anchor = anchors[0],
          .closing = anchors.subspan(1, count - 1),
          .constraining = (adjacent_[id] & placed) | (follows ? 1U << twin : 0),
          .rivals = rivals & placed & ~adjacent_[id],
          .next = steps_after(placed | 1U << id)};
  return &step;
}

OrderedSearch::Verdict OrderedSearch::find(LocalVertex root_image) {
  images_[order_->root()] = root_image;
  steps_ = 0;
  if (order_->first() != nullptr && extend(order_->first()) != 0) return Verdict::kImpossible;
  return steps_ > budget_ ? Verdict::kOverBudget : Verdict::kFound;
}

// The result holds the step's own vertex if another image of it might do better.
[[gnu::always_inline]] inline OrderedSearch::VertexMask OrderedSearch::try_image(
    const Step& step, LocalVertex image) {
  const VertexMask own = 1U << step.vertex;
  // Twins can be swapped, so their images need only be tried in ascending order.
  if (step.twin != kNoVertex && image <= images_[step.twin]) return own;
  for (VertexMask rivals = step.rivals; rivals != 0; rivals = without_lowest_bit(rivals)) {
    const int rival = std::countr_zero(rivals);
    if (images_[rival] == image) return own | 1U << rival;
  }
  images_[step.vertex] = image;
  return step.next == nullptr ? 0 : extend(step.next);
}

// Only failures are charged to the budget, so the search is over it only if it has given up.
[[gnu::always_inline]] inline OrderedSearch::VertexMask OrderedSearch::fail(VertexMask conflicts,
                                                                            std::uint32_t choices) {
  steps_ += choices + 1;
  worker_->check_cancelled();
  return steps_ > budget_ ? 0 : conflicts;
}

OrderedSearch::VertexMask OrderedSearch::extend(const Step* step) {
  if (step->alternative != nullptr &&
      list_of(step->alternative->anchor).size() < list_of(step->anchor).size()) {
    step = step->alternative;
  }
  if (!step->closing.empty()) return close_cycles(*step);
  const std::span<const LocalVertex> choices = list_of(step->anchor).vertices();
  const auto size = static_cast<std::uint32_t>(choices.size());
  const VertexMask own = 1U << step->vertex;
  VertexMask conflicts = step->constraining;
  std::uint32_t next = round_ == 0 ? 0 : scale_to_range(mix_bits((round_ << 48) + steps_), size);
  for (std::uint32_t left = size; left > 0; --left, next = next + 1 == size ? 0 : next + 1) {
    if (!step->domain.contains(choices[next])) continue;
    const VertexMask below = try_image(*step, choices[next]);
    if ((below & own) == 0) return below;
    conflicts |= below;
  }
  return fail(conflicts & ~own, size);
}

[[gnu::noinline]] OrderedSearch::VertexMask OrderedSearch::close_cycles(const Step& step) {
  NeighbourList shorter = list_of(step.anchor);
  NeighbourList longer = list_of(step.closing[0]);
  if (longer.size() < shorter.size()) std::swap(shorter, longer);
  const VertexMask own = 1U << step.vertex;
  VertexMask conflicts = step.constraining;
  for (const LocalVertex image : shorter.vertices()) {
    if (!longer.holds(image) || !step.domain.contains(image)) continue;
    std::size_t held = 1;
    while (held < step.closing.size() && list_of(step.closing[held]).holds(image)) ++held;
    if (held < step.closing.size()) continue;
    const VertexMask below = try_image(step, image);
    if ((below & own) == 0) return below;
    conflicts |= below;
  }
  return fail(conflicts & ~own, shorter.size());
}

}  // namespace lode::internal
