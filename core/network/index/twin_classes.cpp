#include "core/network/index/twin_classes.h"

#include <algorithm>

#include "core/base/bucket_sort.h"

namespace lode::internal {
namespace {

struct HashedVertex {
  std::uint64_t hash;  // Of its neighbourhood.
  LocalVertex vertex;

  auto operator<=>(const HashedVertex&) const = default;
};

// By vertex. It is 0 for a vertex without neighbours.
RawVector<std::uint64_t> hash_neighbourhoods(LocalVertex label_size,
                                             std::span<const TypeId> leaving,
                                             std::span<const Relation> relations,
                                             const Parallel& parallel) {
  constexpr std::size_t kVerticesAtOnce = 2048;
  RawVector<std::uint64_t> hashes(label_size);
  parallel.for_ranges(label_size, kVerticesAtOnce, [&](std::size_t begin, std::size_t end) {
    std::fill(hashes.data() + begin, hashes.data() + end, 0);
    for (const TypeId type : leaving) {
      relations[type].for_each_source_in(
          static_cast<LocalVertex>(begin), static_cast<LocalVertex>(end), [&](LocalVertex source) {
            for (const LocalVertex neighbour : relations[type].neighbours(source)) {
              hashes[source] += mix_bits(pack_pair(type + 1, neighbour));
            }
          });
    }
  });
  return hashes;
}

// The classes among vertices that are sorted by their hashes.
std::vector<std::vector<LocalVertex>> classes_among(std::span<const HashedVertex> hashed,
                                                    std::span<const TypeId> leaving,
                                                    std::span<const Relation> relations,
                                                    std::size_t fewest,
                                                    std::span<const LocalVertex> boundaries) {
  const auto are_alike = [&](const HashedVertex& a, const HashedVertex& b) {
    return a.hash == b.hash && std::ranges::upper_bound(boundaries, a.vertex) ==
                                   std::ranges::upper_bound(boundaries, b.vertex);
  };
  std::vector<std::vector<LocalVertex>> classes;
  for (std::size_t begin = 0, end = 0; begin < hashed.size(); begin = end) {
    while (end < hashed.size() && are_alike(hashed[end], hashed[begin])) ++end;
    if (end - begin < fewest) continue;
    std::vector<LocalVertex>& twins = classes.emplace_back();
    for (std::size_t i = begin; i < end; ++i) {
      const auto agrees = [&](TypeId type) {
        return std::ranges::equal(relations[type].neighbours(hashed[i].vertex),
                                  relations[type].neighbours(hashed[begin].vertex));
      };
      if (std::ranges::all_of(leaving, agrees)) twins.push_back(hashed[i].vertex);
    }
  }
  return classes;
}

}  // namespace

TwinClasses::TwinClasses(LabelId label, LocalVertex label_size, const EdgeTypes& types,
                         std::span<const Relation> relations, std::size_t fewest,
                         std::span<const LocalVertex> boundaries, const Parallel& parallel) {
  const std::span<const TypeId> leaving = types.leaving(label);
  // Every class lies among the neighbours of one vertex.
  if (std::ranges::none_of(leaving, [&](TypeId type) {
        return relations[types[type].reverse].most_neighbours() >= fewest;
      })) {
    return;
  }

  // Hashes of the neighbourhoods suggest twins, which are then compared exactly.
  const RawVector<std::uint64_t> hashes =
      hash_neighbourhoods(label_size, leaving, relations, parallel);
  const std::size_t buckets = std::min<std::size_t>(label_size / 1024 + 1, 512);
  BucketSort by_hash(label_size, buckets, parallel,
                     [&](std::size_t begin, std::size_t end, BucketSort::Counts counts) {
                       for (std::size_t i = begin; i < end; ++i) {
                         counts[hashes[i] % buckets] += hashes[i] != 0 ? 1 : 0;
                       }
                     });
  RawVector<HashedVertex> hashed(by_hash.total());
  by_hash.place([&](std::size_t begin, std::size_t end, BucketSort::Counts next) {
    for (std::size_t i = begin; i < end; ++i) {
      if (hashes[i] != 0) {
        hashed[next[hashes[i] % buckets]++] = {hashes[i], static_cast<LocalVertex>(i)};
      }
    }
  });
  std::vector<std::vector<std::vector<LocalVertex>>> found(buckets);
  parallel.for_each(buckets, [&](std::size_t bucket) {
    const std::span<HashedVertex> own(hashed.data() + by_hash.start(bucket), by_hash.size(bucket));
    std::ranges::sort(own);
    found[bucket] = classes_among(own, leaving, relations, fewest, boundaries);
  });
  for (auto& classes : found) std::ranges::move(classes, std::back_inserter(classes_));
  std::ranges::sort(classes_);
  if (!classes_.empty()) is_first_.resize(std::size_t{classes_.back()[0]} + 1);
  for (const std::vector<LocalVertex>& twins : classes_) is_first_[twins[0]] = true;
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
  return twins->size() - std::min(kept, twins->size());
}

}  // namespace lode::internal
