#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/network/index/relation.h"
#include "core/pattern/edge_types.h"

namespace lode::internal {

// The large sets of one label's vertices that have the same neighbours, as the common followers of
// a few hubs do. They are images together or not at all, and a pattern with k vertices of the label
// can use only k of them. So the others, the surplus, are left out of its searches, and the first
// of the class is counted for them.
class TwinClasses {
 public:
  TwinClasses() = default;
  // Finds the classes of at least `fewest` members. None has members on both sides of a fence.
  TwinClasses(LabelId label, LocalVertex label_size, const EdgeTypes& types,
              std::span<const Relation> relations, std::size_t fewest,
              std::span<const LocalVertex> boundaries = {});

  void erase_surplus(const VertexSet& set, std::size_t kept) const;
  void restore_surplus(const VertexSet& set, std::size_t kept) const;
  // How many vertices a member stands for in between.
  std::uint64_t weight(LocalVertex local, std::size_t kept) const {
    return classes_.empty() ? 1 : 1 + surplus_behind(local, kept);
  }

 private:
  std::uint64_t surplus_behind(LocalVertex local, std::size_t kept) const;

  std::vector<std::vector<LocalVertex>>
      classes_;  // Each ascending, and in order of their first members.
};

}  // namespace lode::internal
