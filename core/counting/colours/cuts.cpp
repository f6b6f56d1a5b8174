#include "core/counting/colours/cuts.h"

#include <algorithm>
#include <iterator>
#include <limits>

#include "core/counting/colours/colour_sets.h"

namespace lode::internal {
namespace {

// Rough cycles for one vertex. A product is cheap, as one multiply-add serves several vertices. A
// table entry is stored once, but is read and re-indexed for several neighbours.
constexpr double kProductCost = 0.3;
constexpr double kSumCost = 8;
constexpr double kTableCost = 4;

Shapes::Children children_without(const Shapes::Children& whole, const Shapes::Children& part) {
  Shapes::Children rest;
  std::ranges::set_difference(whole, part, std::back_inserter(rest));
  return rest;
}

// Every sub-multiset of the children, once each.
std::vector<Shapes::Children> selections_of(const Shapes::Children& children) {
  std::vector<Shapes::Children> selections(1);
  for (std::size_t i = 0, first = 0; i < children.size(); ++i) {
    if (i > 0 && children[i] != children[i - 1]) first = 0;
    for (const std::size_t end = selections.size(); first < end; ++first) {
      Shapes::Children longer = selections[first];
      longer.push_back(children[i]);
      selections.push_back(std::move(longer));
    }
  }
  return selections;
}

}  // namespace

const Cuts::Product& Cuts::best_product(const Shapes::Children& children) {
  if (const auto known = products_.find(children); known != products_.end()) return known->second;
  Product best{children.size() < 2 ? 0 : std::numeric_limits<double>::infinity()};
  const std::uint32_t size = shapes_.vertices(children);
  for (const Shapes::Children& left : selections_of(children)) {
    if (left.empty() || left.size() == children.size()) continue;
    const Shapes::Children right = children_without(children, left);
    const double cost =
        best_product(left).cost + (left == right ? 0 : best_product(right).cost) +
        kProductCost * choose(colours_ - 1, size) * choose(size, shapes_.vertices(left));
    if (cost < best.cost) best = {cost, left};
  }
  return products_[children] = best;
}

std::pair<Shapes::Children, Shapes::Children> Cuts::halves(const Shapes::Children& children) {
  const Shapes::Children& left = best_product(children).left;
  return {left, children_without(children, left)};
}

double Cuts::cost_of(Shapes::Id shape, std::set<Shapes::Id>& added) {
  if (chosen_.contains(shape) || !added.insert(shape).second) return 0;
  const Shapes::Children& children = shapes_[shape].children;
  double cost =
      best_product(children).cost + kTableCost * choose(colours_ - 1, shapes_.vertices(children));
  for (std::size_t i = 0; i < children.size(); ++i) {
    if (i > 0 && children[i] == children[i - 1]) continue;
    cost += kSumCost * choose(colours_ - 1, shapes_[children[i].subtree].vertices - 1) +
            cost_of(children[i].subtree, added);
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
