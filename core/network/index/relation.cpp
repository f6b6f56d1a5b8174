#include "core/network/index/relation.h"

#include "core/base/bits.h"
#include "core/base/error.h"
#include "core/graph/graph_set.h"

namespace lode::internal {

std::uint32_t Relation::sources_below(LocalVertex end) const {
  if (blocks_.empty()) {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(rare_sources_, end) -
                                      rare_sources_.begin());
  }
  if (end / 32 >= blocks_.size()) return static_cast<std::uint32_t>(starts_.size() - 1);
  const Block block = blocks_[end / 32];
  return block.sources_before + count_bits(block.bits & low_bits<std::uint32_t>(end % 32));
}

void Relation::replace_from(LocalVertex first, std::span<const VertexPair> pairs,
                            LocalVertex label_size) {
  const std::uint32_t kept = sources_below(first);
  starts_.resize(std::size_t{kept} + 1);
  targets_.resize(starts_.back());
  if (targets_.size() + pairs.size() > kMostIds) {
    throw InputError(
        "a partition and its neighbourhood have too many edges with the same labels; use more "
        "ranks, or a better partition");
  }
  targets_.reserve(targets_.size() + pairs.size());
  const bool is_rare = blocks_.empty();
  if (is_rare) {
    rare_sources_.resize(kept);
  } else {
    blocks_.resize(std::size_t{first} / 32 + 1, Block{0, 0});
    blocks_.back().bits &= low_bits<std::uint32_t>(first % 32);
    blocks_.resize(std::size_t{label_size} / 32 + 1, Block{0, 0});
  }
  for (std::size_t begin = 0, end = 0; begin < pairs.size(); begin = end) {
    const LocalVertex source = pairs[begin].from;
    for (; end < pairs.size() && pairs[end].from == source; ++end) {
      targets_.push_back(pairs[end].to);
    }
    starts_.push_back(static_cast<std::uint32_t>(targets_.size()));
    most_neighbours_ = std::max(most_neighbours_, static_cast<std::uint32_t>(end - begin));
    if (is_rare) {
      rare_sources_.push_back(source);
    } else {
      blocks_[source / 32].bits |= 1U << (source % 32);
    }
  }
  count_sources();
  const std::uint32_t arcs = starts_.back();
  filters_.resize(arcs);
  fill_filters(kept, static_cast<std::uint32_t>(starts_.size() - 1), arcs);
  if (starts_by_vertex_.empty()) return;
  const std::size_t unchanged = std::min<std::size_t>(first, starts_by_vertex_.size() - 1) / 32;
  starts_by_vertex_.resize(32 * blocks_.size() + 1);
  starts_by_vertex_.back() = arcs;
  fill_starts_by_vertex(unchanged, blocks_.size(), arcs);
}

void Relation::fill_filters(std::uint32_t begin, std::uint32_t end, std::uint32_t end_arc) {
  if (begin == end) return;
  std::fill(filters_.data() + starts_[begin], filters_.data() + end_arc, 0);
  for (std::uint32_t position = end; position-- > begin; end_arc = starts_[position]) {
    const std::uint32_t start = starts_[position];
    NeighbourList::fill_filter({&targets_[start], end_arc - start}, &filters_[start]);
  }
}

// A vertex without neighbours gets an empty list where the next one starts.
void Relation::fill_starts_by_vertex(std::size_t begin, std::size_t end, std::uint32_t end_arc) {
  for (std::size_t i = end; i-- > begin;) {
    const std::span<std::uint32_t> starts(&starts_by_vertex_[32 * i], 32);
    std::ranges::fill(starts, end_arc);
    std::uint32_t position = blocks_[i].sources_before;
    for_each_vertex(0, blocks_[i].bits,
                    [&](LocalVertex bit) { starts[bit] = starts_[position++]; });
    for (std::size_t bit = 32; bit-- > 0;) starts[bit] = end_arc = std::min(end_arc, starts[bit]);
  }
}

std::uint32_t Relation::position_of_rare(LocalVertex source) const {
  const auto place = std::ranges::lower_bound(rare_sources_, source);
  return place != rare_sources_.end() && *place == source
             ? static_cast<std::uint32_t>(place - rare_sources_.begin())
             : kAbsent;
}

void Relation::count_sources() {
  std::uint32_t sources = 0;
  for (Block& block : blocks_) {
    block.sources_before = sources;
    sources += count_bits(block.bits);
  }
}

}  // namespace lode::internal
