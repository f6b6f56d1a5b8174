#include "core/network/relation.h"

#include <numeric>

namespace lode {

Relation::Relation(std::span<const MemberPair> pairs, Way way, Member members) {
  // Last to first, so that filling each vertex's range from its end leaves it ascending.
  const auto for_each_arc = [&](const auto& visit) {
    for (std::size_t i = pairs.size(); i-- > 0;) {
      if (way != Way::kBackward) visit(pairs[i].from, pairs[i].to);
      if (way != Way::kForward) visit(pairs[i].to, pairs[i].from);
    }
  };
  constexpr std::size_t kMostBlocksPerPair = 4;
  const std::size_t blocks = (std::size_t{members} + 31) / 32;
  std::uint32_t sources = 0;
  if (blocks <= kMostBlocksPerPair * pairs.size()) {
    blocks_.resize(blocks);
    for_each_arc([&](Member source, Member) { blocks_[source / 32].bits |= 1U << (source % 32); });
    for (Block& block : blocks_) {
      block.sources_before = sources;
      sources += count_bits(block.bits);
    }
  } else {
    for_each_arc([&](Member source, Member) { rare_sources_.push_back(source); });
    std::ranges::sort(rare_sources_);
    rare_sources_.erase(std::unique(rare_sources_.begin(), rare_sources_.end()),
                        rare_sources_.end());
    sources = static_cast<std::uint32_t>(rare_sources_.size());
  }
  starts_.assign(std::size_t{sources} + 1, 0);
  for_each_arc([&](Member source, Member) { ++starts_[position_of(source)]; });
  most_neighbours_ = *std::ranges::max_element(starts_);
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  targets_.resize(starts_.back());
  for_each_arc(
      [&](Member source, Member target) { targets_[--starts_[position_of(source)]] = target; });
}

}  // namespace lode
