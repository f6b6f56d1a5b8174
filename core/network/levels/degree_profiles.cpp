#include "core/network/levels/degree_profiles.h"

#include <algorithm>

namespace lode::internal {
namespace {

std::uint64_t hash_of_type(TypeId type) { return mix_bits(std::uint64_t{type} + 1); }

std::uint64_t types_at(const Pattern& pattern, VertexId vertex) {
  std::uint64_t sum = 0;
  pattern.for_each_half_edge(
      vertex, [&](const Pattern::HalfEdge& half) { sum += hash_of_type(half.type); });
  return sum;
}

// A vertex that has lost its last edge is no longer part of the pattern.
std::uint64_t share_of_profile(std::uint64_t types) { return types == 0 ? 0 : mix_bits(types); }

std::uint64_t profile_of(const Pattern& pattern) {
  std::uint64_t profile = 0;
  for (VertexId vertex = 0; vertex < pattern.vertex_count(); ++vertex) {
    profile += share_of_profile(types_at(pattern, vertex));
  }
  return profile;
}

}  // namespace

void DegreeProfiles::add(const Pattern& pattern) { profiles_.insert(profile_of(pattern)); }

bool DegreeProfiles::may_hold_parts_of(const Pattern& pattern) const {
  // Each vertex but the first stands for the edge that discovered it. A parent has the lower
  // number.
  std::vector<bool> is_on_cycle(pattern.vertex_count());
  for (const CodeEdge& edge : pattern.edges()) {
    for (VertexId a = edge.from, b = edge.to; !edge.forward() && a != b;) {
      VertexId& later = a > b ? a : b;
      is_on_cycle[later] = true;
      later = pattern.parent(later);
    }
  }
  const std::uint64_t whole = profile_of(pattern);
  const auto change_without = [&](VertexId vertex, TypeId type) {
    const std::uint64_t types = types_at(pattern, vertex);
    return share_of_profile(types - hash_of_type(type)) - share_of_profile(types);
  };
  return std::ranges::all_of(pattern.edges(), [&](const CodeEdge& edge) {
    const bool falls_apart = edge.forward() && !is_on_cycle[edge.to] &&
                             !pattern.is_leaf(edge.from) && !pattern.is_leaf(edge.to);
    if (falls_apart) return true;
    std::uint64_t profile = whole + change_without(edge.from, edge.type);
    if (!edge.is_loop()) profile += change_without(edge.to, pattern.types()[edge.type].reverse);
    return profiles_.contains(profile);
  });
}

}  // namespace lode::internal
