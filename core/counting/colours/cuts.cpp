#include "core/counting/colours/cuts.h"

#include <algorithm>
#include <iterator>
#include <limits>

#include "core/counting/colours/colour_sets.h"

namespace lode::internal {
namespace {

// A multiply-add serves a block of vertices. A table's entry is stored once, and is read and moved
// for several neighbours.
constexpr double kProductCost = 0.3;
constexpr double kSumCost = 8;
constexpr double kTableCost = 4;

Shapes::Boughs boughs_without(const Shapes::Boughs& whole, const Shapes::Boughs& part) {
  Shapes::Boughs rest;
  std::ranges::set_difference(whole, part, std::back_inserter(rest));
  return rest;
}

// Equal boughs give no repeats.
std::vector<Shapes::Boughs> selections_of(const Shapes::Boughs& boughs) {
  std::vector<Shapes::Boughs> selections(1);
  for (std::size_t i = 0, first = 0; i < boughs.size(); ++i) {
    if (i > 0 && boughs[i] != boughs[i - 1]) first = 0;
    for (const std::size_t end = selections.size(); first < end; ++first) {
      Shapes::Boughs longer = selections[first];
      longer.push_back(boughs[i]);
      selections.push_back(std::move(longer));
    }
  }
  return selections;
}

}  // namespace

const Cuts::Product& Cuts::best_product(const Shapes::Boughs& boughs) {
  if (const auto known = products_.find(boughs); known != products_.end()) return known->second;
  Product best{boughs.size() < 2 ? 0 : std::numeric_limits<double>::infinity()};
  const std::uint32_t size = shapes_.vertices(boughs);
  for (const Shapes::Boughs& left : selections_of(boughs)) {
    if (left.empty() || left.size() == boughs.size()) continue;
    const Shapes::Boughs right = boughs_without(boughs, left);
    const double cost =
        best_product(left).cost + (left == right ? 0 : best_product(right).cost) +
        kProductCost * choose(colours_ - 1, size) * choose(size, shapes_.vertices(left));
    if (cost < best.cost) best = {cost, left};
  }
  return products_[boughs] = best;
}

std::pair<Shapes::Boughs, Shapes::Boughs> Cuts::halves(const Shapes::Boughs& boughs) {
  const Shapes::Boughs& left = best_product(boughs).left;
  return {left, boughs_without(boughs, left)};
}

double Cuts::cost_of(Shapes::Id shape, std::set<Shapes::Id>& added) {
  if (chosen_.contains(shape) || !added.insert(shape).second) return 0;
  const Shapes::Boughs& boughs = shapes_[shape].boughs;
  double cost =
      best_product(boughs).cost + kTableCost * choose(colours_ - 1, shapes_.vertices(boughs));
  for (std::size_t i = 0; i < boughs.size(); ++i) {
    if (i > 0 && boughs[i] == boughs[i - 1]) continue;
    cost += kSumCost * choose(colours_ - 1, shapes_[boughs[i].subtree].vertices - 1) +
            cost_of(boughs[i].subtree, added);
  }
  return cost;
}

Shapes::Id Cuts::choose_root(const std::vector<Shapes::Id>& forms) {
  const Shapes::Id best = std::ranges::min(forms, {}, [&](Shapes::Id form) {
    std::set<Shapes::Id> added;
    return cost_of(form, added);
  });
  std::set<Shapes::Id> added;
  cost_of(best, added);
  chosen_.merge(added);
  return best;
}

}  // namespace lode::internal
