#pragma once

#include <map>
#include <set>
#include <vector>

#include "core/counting/colours/shapes.h"

namespace lode::internal {

// Partitions templates by estimated cost: it chooses each tree's root, and the order in which the
// counts of a vertex's children are multiplied. Costs are roughly cycles for one vertex.
class Cuts {
 public:
  Cuts(const Shapes& shapes, std::uint32_t colours) : shapes_(shapes), colours_(colours) {}

  // Splits two or more children into the two groups whose product is cheapest.
  std::pair<Shapes::Children, Shapes::Children> halves(const Shapes::Children& children);
  // Picks the rooted form of one tree that adds the least work to that of the trees chosen before.
  Shapes::Id choose_root(const std::vector<Shapes::Id>& forms);

 private:
  struct Product {
    double cost = 0;
    Shapes::Children left;
  };

  const Product& best_product(const Shapes::Children& children);
  // The cost of a shape and its subtrees, leaving out those that are already chosen or in `added`.
  // It puts the ones that it has counted into `added`.
  double cost_of(Shapes::Id shape, std::set<Shapes::Id>& added);

  const Shapes& shapes_;
  std::uint32_t colours_;
  std::map<Shapes::Children, Product> products_;
  std::set<Shapes::Id> chosen_;
};

}  // namespace lode::internal
