#pragma once

#include <map>
#include <set>
#include <vector>

#include "core/counting/colours/shapes.h"

namespace lode::internal {

// Chooses by cost where templates are rooted, and in what order a vertex's boughs are multiplied.
// Costs are roughly the cycles for one vertex.
class Cuts {
 public:
  Cuts(const Shapes& shapes, std::uint32_t colours) : shapes_(shapes), colours_(colours) {}

  // The two halves whose product gives these boughs, of which there must be several.
  std::pair<Shapes::Children, Shapes::Children> halves(const Shapes::Children& children);
  // Of one tree's rooted forms, that which adds least to the work of those chosen before.
  Shapes::Id choose_root(const std::vector<Shapes::Id>& forms);

 private:
  struct Product {
    double cost = 0;
    Shapes::Children left;
  };

  const Product& best_product(const Shapes::Children& children);
  // With that of the subtrees that are neither chosen nor in `added`, which it adds there.
  double cost_of(Shapes::Id shape, std::set<Shapes::Id>& added);

  const Shapes& shapes_;
  std::uint32_t colours_;
  std::map<Shapes::Children, Product> products_;
  std::set<Shapes::Id> chosen_;
};

}  // namespace lode::internal
