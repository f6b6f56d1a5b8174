#include "core/network/index/relation_builder.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/base/sorting.h"

namespace lode::internal {
namespace {

// With fewer arcs than blocks, a relation lists its sources instead.
bool has_rare_sources(const RelationBuilder::Size& size) {
  constexpr std::uint64_t kMostBlocksPerArc = 4;
  return (std::uint64_t{size.sources} + 31) / 32 > kMostBlocksPerArc * size.arcs;
}

// A direct index is faster than blocks, but takes a word for each vertex of the label. One of up to
// a byte for each arc is always made, and a larger one is paid for from `spare_bytes`.
bool gets_direct_index(const RelationBuilder::Size& size, std::uint64_t& spare_bytes) {
  constexpr std::uint64_t kMostBytesPerArc = 16;
  const std::uint64_t bytes = size.sources * sizeof(std::uint32_t);
  if (bytes <= size.arcs) return bytes > 0;
  if (bytes > std::min(spare_bytes, kMostBytesPerArc * size.arcs)) return false;
  spare_bytes -= bytes;
  return true;
}

}  // namespace

RelationBuilder::RelationBuilder(std::span<const Size> sizes, const NetworkTuning& tuning,
                                 const Parallel& parallel)
    : parallel_(parallel), sources_(sizes.size()), relations_(sizes.size()) {
  // Few ranges keep the scattering of arcs within the caches.
  constexpr std::uint64_t kFewestArcs = 4096;
  constexpr std::uint64_t kMostRanges = 512;
  constexpr unsigned kBlockShift = 5;
  std::uint64_t all_arcs = 0;
  for (const Size& size : sizes) all_arcs += size.arcs;
  const std::uint64_t arcs_per_range = std::max(kFewestArcs, all_arcs / kMostRanges);
  std::uint64_t spare_bytes = tuning.direct_index_bytes;
  for (std::uint32_t type = 0; type < sizes.size(); ++type) {
    const bool is_rare = has_rare_sources(sizes[type]);
    const std::uint64_t wanted = is_rare ? 1 : sizes[type].arcs / arcs_per_range + 1;
    const unsigned shift =
        std::max(kBlockShift, static_cast<unsigned>(std::bit_width(sizes[type].sources / wanted)));
    layouts_.push_back({ranges_.size(), shift, sizes[type].sources, nullptr, nullptr});
    ranges_.resize(layouts_.back().range_of(sizes[type].sources) + 1, {type});
    if (is_rare) continue;
    Relation& relation = relations_[type];
    relation.blocks_.resize((std::size_t{sizes[type].sources} + 31) / 32);
    if (gets_direct_index(sizes[type], spare_bytes)) {
      relation.starts_by_vertex_.resize(32 * relation.blocks_.size() + 1);
    }
  }
}

void RelationBuilder::allocate(const BucketSort& sort) {
  std::vector<std::uint32_t> arcs(relations_.size());
  for (std::size_t i = 0; i < ranges_.size(); ++i) {
    Range& range = ranges_[i];
    range.first_arc = arcs[range.type];
    range.arcs = static_cast<std::uint32_t>(sort.size(i));
    arcs[range.type] += range.arcs;
  }
  for (std::size_t type = 0; type < relations_.size(); ++type) {
    sources_[type].resize(arcs[type]);
    relations_[type].targets_.resize(arcs[type]);
    relations_[type].filters_.resize(arcs[type]);
    parallel_.spread(relations_[type].targets_);
    parallel_.spread(relations_[type].filters_);
    parallel_.spread(relations_[type].starts_by_vertex_);
    parallel_.spread(relations_[type].blocks_);
    layouts_[type].sources = sources_[type].data();
    layouts_[type].targets = relations_[type].targets_.data();
  }
  parallel_.for_each(ranges_.size(), [&](std::size_t i) {
    const Range& range = ranges_[i];
    touch_pages(layouts_[range.type].sources + range.first_arc, range.arcs);
    touch_pages(layouts_[range.type].targets + range.first_arc, range.arcs);
  });
}

void RelationBuilder::finish() {
  parallel_.for_each(ranges_.size(), [&](std::size_t range) { mark_sources(range); });
  std::vector<std::uint32_t> sources(relations_.size());
  for (Range& range : ranges_) {
    range.first_source = sources[range.type];
    sources[range.type] += range.sources;
  }
  for (std::size_t type = 0; type < relations_.size(); ++type) {
    Relation& relation = relations_[type];
    relation.starts_.resize(std::size_t{sources[type]} + 1);
    parallel_.spread(relation.starts_);
    relation.starts_.back() = static_cast<std::uint32_t>(relation.targets_.size());
    if (!relation.starts_by_vertex_.empty()) {
      relation.starts_by_vertex_.back() = relation.starts_.back();
    }
  }
  parallel_.for_each(ranges_.size(), [&](std::size_t range) {
    sort_by_source(range);
    add_shortcuts(range);
  });
  for (const Range& range : ranges_) {
    std::uint32_t& most = relations_[range.type].most_neighbours_;
    most = std::max(most, range.most_neighbours);
  }
}

std::span<Relation::Block> RelationBuilder::blocks_of(std::size_t range) {
  const Layout& layout = layouts_[ranges_[range].type];
  const std::span<Relation::Block> all = relations_[ranges_[range].type].blocks_;
  const auto first_block = [&](std::size_t index) {
    return std::min(all.size(), ((index - layout.first_range) << layout.shift) / 32);
  };
  return all.subspan(first_block(range), first_block(range + 1) - first_block(range));
}

void RelationBuilder::mark_sources(std::size_t range) {
  Range& own = ranges_[range];
  Relation& relation = relations_[own.type];
  const std::span<const LocalVertex> sources(layouts_[own.type].sources + own.first_arc, own.arcs);
  if (relation.blocks_.empty()) {
    relation.rare_sources_.assign(sources.begin(), sources.end());
    sort_uniquely(relation.rare_sources_);
    own.sources = static_cast<std::uint32_t>(relation.rare_sources_.size());
    return;
  }
  std::ranges::fill(blocks_of(range), Relation::Block{0, 0});
  for (const LocalVertex source : sources) {
    relation.blocks_[source / 32].bits |= 1U << (source % 32);
  }
  for (const Relation::Block& block : blocks_of(range)) own.sources += count_bits(block.bits);
}

void RelationBuilder::sort_by_source(std::size_t range) {
  Range& own = ranges_[range];
  Relation& relation = relations_[own.type];
  std::uint32_t before = own.first_source;
  for (Relation::Block& block : blocks_of(range)) {
    block.sources_before = before;
    before += count_bits(block.bits);
  }
  if (own.arcs == 0) return;

  // Each arc's source is replaced by its position, which is looked up once.
  const std::span<LocalVertex> positions(layouts_[own.type].sources + own.first_arc, own.arcs);
  const std::span<std::uint32_t> starts(&relation.starts_[own.first_source], own.sources);
  std::ranges::fill(starts, 0);
  for (LocalVertex& source : positions) ++relation.starts_[source = relation.position_of(source)];
  own.most_neighbours = std::ranges::max(starts);
  starts[0] += own.first_arc;
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  // From last to first, so that filling each list from its end leaves it ascending.
  const LocalVertex* const first = &relation.targets_[own.first_arc];
  const std::vector<LocalVertex> targets(first, first + own.arcs);
  for (std::size_t i = own.arcs; i-- > 0;) {
    relation.targets_[--relation.starts_[positions[i]]] = targets[i];
  }
}

void RelationBuilder::add_shortcuts(std::size_t range) {
  const Range& own = ranges_[range];
  Relation& relation = relations_[own.type];
  const std::uint32_t end_arc = own.first_arc + own.arcs;
  relation.fill_filters(own.first_source, own.first_source + own.sources, end_arc);
  if (relation.starts_by_vertex_.empty()) return;
  const std::span<const Relation::Block> blocks = blocks_of(range);
  const auto first = static_cast<std::size_t>(blocks.data() - relation.blocks_.data());
  relation.fill_starts_by_vertex(first, first + blocks.size(), end_arc);
}

}  // namespace lode::internal
