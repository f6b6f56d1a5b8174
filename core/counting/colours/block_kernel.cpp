// The inner loops of colour coding. For each vertex and each set of colours, the dynamic program
// counts the colourful embeddings of a subtree that are rooted at the vertex and use those colours.
// A block of vertices first sums its neighbours' rows, once for each child subtree, and then
// multiplies those sums over all splits of each colour set.
//
// It is fast because the neighbours are summed before the splits are enumerated, and because the
// products take one vertex in each SIMD lane. Only whole subtrees are written to memory, so the
// products run from the cache. Counts are doubles, as integers would overflow at hubs.

#include "core/counting/colours/block_kernel.h"

#include "core/base/instruction_set.h"

#include "core/base/bits.h"
#include "core/base/prefetch.h"

#include <algorithm>
#include <array>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/counting/colours/block_kernel.cpp"
#include <hwy/foreach_target.h>  // Includes this file again for each instruction set.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lode::internal::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, kRowAlignment>;

HWY_INLINE void add_rows(const double* a, const double* b, std::size_t size, double* sum) {
  const Doubles tag;
  for (std::size_t i = 0; i < size; i += hn::Lanes(tag)) {
    hn::StoreU(hn::Add(hn::LoadU(tag, a + i), hn::LoadU(tag, b + i)), tag, sum + i);
  }
}

template <std::size_t kSpacing>
HWY_INLINE void count_leaves(const BlockJob& job, const PlanStep& step, VertexId vertex,
                             double* out) {
  const Host::Links& links = job.host.links(step.link);
  const VertexRange leaves = step.source.rows;
  std::array<std::uint32_t, kLargestTemplate> counts{};
  for (std::uint64_t i = links.starts[vertex], end = links.starts[vertex + 1]; i < end; ++i) {
    counts[job.colour_of[links.targets[i]]] += leaves.contains(links.targets[i]) ? 1 : 0;
  }
  const std::uint32_t own = job.colour_of[vertex];
  for (std::uint32_t i = 0; i < step.entries; ++i) {
    out[i * kSpacing] = counts[i + (i < own ? 0 : 1)];
  }
}

// Sums the neighbours' rows into `out`. Neighbours of one colour index their colour sets alike, so
// their rows are first added with vector instructions. Each colour's sum is then re-indexed once,
// for this vertex.
template <std::size_t kSpacing>
HWY_INLINE void sum_neighbours(const BlockJob& job, const PlanStep& step, VertexId vertex,
                               double* out) {
  if (step.source.stride == 0) return count_leaves<kSpacing>(job, step, vertex, out);
  constexpr std::uint64_t kLinksAhead = 6;
  const Host::Links& links = job.host.links(step.link);
  const VertexId* const targets = links.targets.data();
  const std::uint64_t all_links = links.targets.size();
  const VertexRange rows = step.source.rows;
  const std::size_t stride = step.source.stride;
  const double* const table = job.tables + step.source.offset;
  const std::uint32_t own = job.colour_of[vertex];

  std::array<const double*, kLargestTemplate> sums;
  std::uint32_t seen = 0;
  for (std::uint64_t i = links.starts[vertex], end = links.starts[vertex + 1]; i < end; ++i) {
    if (i + kLinksAhead < all_links && rows.contains(targets[i + kLinksAhead])) {
      fetch_soon(table + (targets[i + kLinksAhead] - rows.begin) * stride);
    }
    const std::uint32_t colour = job.colour_of[targets[i]];
    if (colour == own || !rows.contains(targets[i])) continue;
    const double* row = table + (targets[i] - rows.begin) * stride;
    if ((seen >> colour & 1) != 0) {
      add_rows(sums[colour], row, stride, job.colour_rows + colour * stride);
      row = job.colour_rows + colour * stride;
    }
    sums[colour] = row;
    seen |= 1U << colour;
  }

  const std::size_t moves = step.pairs.size() / (job.colours * job.colours);
  for (; seen != 0; seen = without_lowest_bit(seen)) {
    const auto colour = static_cast<std::uint32_t>(std::countr_zero(seen));
    const double* HWY_RESTRICT const sum = sums[colour];
    for (const ColourSets::Pair move :
         step.pairs.subspan((own * job.colours + colour) * moves, moves)) {
      out[move.second * kSpacing] += sum[move.first];
    }
  }
}

// Works on two vectors and two splits at a time. The four sums are independent, so no multiply-add
// waits for the one before.
HWY_INLINE void multiply(const PlanStep& step, double* scratch) {
  const Doubles tag;
  const std::size_t lanes = hn::Lanes(tag);
  const std::size_t splits = step.pairs.size() / step.entries;
  for (std::size_t lane = 0; lane < kBlockVertices; lane += 2 * lanes) {
    const double* const left = scratch + step.left * kBlockVertices + lane;
    const double* const right = scratch + step.right * kBlockVertices + lane;
    const auto add_split = [&](ColourSets::Pair split, auto& low, auto& high) HWY_ATTR {
      const double* const a = left + split.first * kBlockVertices;
      const double* const b = right + split.second * kBlockVertices;
      low = hn::MulAdd(hn::LoadU(tag, a), hn::LoadU(tag, b), low);
      high = hn::MulAdd(hn::LoadU(tag, a + lanes), hn::LoadU(tag, b + lanes), high);
    };
    for (std::size_t set = 0; set < step.entries; ++set) {
      const ColourSets::Pair* const pairs = step.pairs.data() + set * splits;
      auto even_low = hn::Zero(tag);
      auto even_high = even_low;
      auto odd_low = even_low;
      auto odd_high = even_low;
      for (std::size_t i = 0; i + 1 < splits; i += 2) {
        add_split(pairs[i], even_low, even_high);
        add_split(pairs[i + 1], odd_low, odd_high);
      }
      if (splits % 2 == 1) add_split(pairs[splits - 1], even_low, even_high);
      double* const out = scratch + (step.out + set) * kBlockVertices + lane;
      hn::StoreU(hn::Add(even_low, odd_low), tag, out);
      hn::StoreU(hn::Add(even_high, odd_high), tag, out + lanes);
    }
  }
}

void run_block(const BlockJob& job, VertexRange block) {
  const Stage& stage = job.stage;
  const auto row_of = [&](VertexId vertex) {
    return job.tables + stage.table->offset +
           (vertex - stage.table->rows.begin) * stage.table->stride;
  };
  // A root with one child has nothing to multiply, so its sums go straight into the table.
  if (stage.table && stage.steps.size() == 1) {
    for (VertexId vertex = block.begin; vertex < block.end; ++vertex) {
      std::fill_n(row_of(vertex), stage.table->stride, 0);
      sum_neighbours<1>(job, stage.steps[0], vertex, row_of(vertex));
    }
    return;
  }

  for (const PlanStep& step : stage.steps) {
    if (step.is_product) {
      multiply(step, job.scratch);
      continue;
    }
    double* const out = job.scratch + step.out * kBlockVertices;
    std::fill_n(out, step.entries * kBlockVertices, 0);
    for (VertexId lane = 0; lane < block.size(); ++lane) {
      sum_neighbours<kBlockVertices>(job, step, block.begin + lane, out + lane);
    }
  }

  const PlanStep& last = stage.steps.back();
  for (VertexId lane = 0; stage.table && lane < block.size(); ++lane) {
    const double* const result = job.scratch + last.out * kBlockVertices + lane;
    double* const row = row_of(block.begin + lane);
    for (std::size_t set = 0; set < last.entries; ++set) row[set] = result[set * kBlockVertices];
    std::fill(row + last.entries, row + stage.table->stride, 0);
  }
}

BlockKernels block_kernels() { return {run_block, hwy::TargetName(HWY_TARGET)}; }

}  // namespace lode::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lode::internal {

BlockKernels choose_block_kernels() { return LODE_BEST_VERSION(block_kernels)(); }

}  // namespace lode::internal
#endif
