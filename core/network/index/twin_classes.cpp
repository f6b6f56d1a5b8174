#include "core/network/index/twin_classes.h"

#include <algorithm>

namespace lode::internal {

TwinClasses::TwinClasses(LabelId label, LocalVertex label_size, const EdgeTypes& types,
                         std::span<const Relation> relations, std::size_t fewest,
                         std::span<const LocalVertex> boundaries) {
  const std::span<const TypeId> leaving = types.leaving(label);
  // Every class lies among the neighbours of one vertex.
  if (std::ranges::none_of(leaving, [&](TypeId type) {
        return relations[types[type].reverse].most_neighbours() >= fewest;
      })) {
    return;
  }

  // Hashes of the neighbourhoods suggest twins, which are then compared exactly.
  std::vector<std::pair<std::uint64_t, LocalVertex>> hashed(label_size);
  for (LocalVertex local = 0; local < label_size; ++local) hashed[local].second = local;
  for (const TypeId type : leaving) {
    relations[type].for_each_source([&](LocalVertex source) {
      for (const LocalVertex neighbour : relations[type].neighbours(source)) {
        hashed[source].first += mix_bits(pack_pair(type + 1, neighbour));
      }
    });
  }
  std::erase_if(hashed, [](const auto& entry) { return entry.first == 0; });
  std::ranges::sort(hashed);
  const auto are_alike = [&](const auto& a, const auto& b) {
    return a.first == b.first && std::ranges::upper_bound(boundaries, a.second) ==
                                     std::ranges::upper_bound(boundaries, b.second);
  };
  for (std::size_t begin = 0, end = 0; begin < hashed.size(); begin = end) {
    while (end < hashed.size() && are_alike(hashed[end], hashed[begin])) ++end;
    if (end - begin < fewest) continue;
    std::vector<LocalVertex>& twins = classes_.emplace_back();
    for (std::size_t i = begin; i < end; ++i) {
      const auto agrees = [&](TypeId type) {
        return std::ranges::equal(relations[type].neighbours(hashed[i].second),
                                  relations[type].neighbours(hashed[begin].second));
      };
      if (std::ranges::all_of(leaving, agrees)) twins.push_back(hashed[i].second);
    }
  }
  std::ranges::sort(classes_);
}

void TwinClasses::erase_surplus(const VertexSet& set, std::size_t kept) const {
  for (const std::vector<LocalVertex>& twins : classes_) {
    for (std::size_t i = kept; i < twins.size(); ++i) set.erase(twins[i]);
  }
}

void TwinClasses::restore_surplus(const VertexSet& set, std::size_t kept) const {
  for (const std::vector<LocalVertex>& twins : classes_) {
    if (!set.contains(twins[0])) continue;
    for (std::size_t i = kept; i < twins.size(); ++i) set.insert(twins[i]);
  }
}

std::uint64_t TwinClasses::surplus_behind(LocalVertex local, std::size_t kept) const {
  const auto twins = std::ranges::lower_bound(
      classes_, local, {}, [](const std::vector<LocalVertex>& all) { return all[0]; });
  return twins != classes_.end() && twins->front() == local
             ? twins->size() - std::min(kept, twins->size())
             : 0;
}

}  // namespace lode::internal
