#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/base/parallel.h"
#include "core/network/index/relation.h"
#include "core/pattern/edge_types.h"

namespace lode::internal {

// Large sets of vertices with one label and the same neighbours, such as the common followers of a
// few hubs. Either all of a class are images or none is, and an embedding of a pattern with k
// vertices of the label uses at most k of them. So searches keep k and leave out the rest, the
// surplus. The first vertex of the class is then counted for the surplus too.
class TwinClasses {
 public:
  TwinClasses() = default;
  // Finds the classes of at least `fewest` vertices. No class spans one of the `boundaries`, which
  // separate owned from external vertices in a part of a network.
  TwinClasses(LabelId label, LocalVertex label_size, const EdgeTypes& types,
              std::span<const Relation> relations, std::size_t fewest,
              std::span<const LocalVertex> boundaries = {}, const Parallel& parallel = {});

  bool empty() const { return classes_.empty(); }
  void erase_surplus(const VertexSet& set, std::size_t kept) const;
  void restore_surplus(const VertexSet& set, std::size_t kept) const;
  // How many vertices this one stands for, between erase_surplus() and restore_surplus().
  std::uint64_t weight(LocalVertex local, std::size_t kept) const {
    return local < is_first_.size() && is_first_[local] ? 1 + surplus_behind(local, kept) : 1;
  }

 private:
  std::uint64_t surplus_behind(LocalVertex local, std::size_t kept) const;

  // Each ascending, and in order of their first members.
  std::vector<std::vector<LocalVertex>> classes_;
  std::vector<bool> is_first_;  // By vertex, up to the last that is the first of a class.
};

}  // namespace lode::internal
