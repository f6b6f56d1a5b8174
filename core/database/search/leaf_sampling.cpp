#include "core/database/search/leaf_sampling.h"

#include <algorithm>
#include <array>

#include "core/database/search/branching.h"
#include "core/database/search/counting.h"

namespace lode::internal {
namespace {

// A graph costs about as much to visit as this many rows.
constexpr std::uint32_t kRowsPerVisit = 2;
constexpr std::uint32_t kHeaviestSampled = 127;

std::uint32_t weight_of(const Segment& segment, Hit hit) {
  return segment.witnesses ? kHeaviestSampled + 1 : segment.starts[hit.group + 1] - hit.row;
}

// A graph's weight is the number of its rows. A sample has all the graphs that are lighter than
// `weight`, and `ties` of those that have exactly that weight.
struct Sample {
  std::uint32_t weight = 0;
  std::uint32_t ties = 0;
  std::uint32_t graphs = 0;
};

Sample choose_sample(std::span<const Segment> parent, const Candidate& candidate,
                     std::uint32_t divisor) {
  std::array<std::uint32_t, kHeaviestSampled + 2> graphs_by_weight{};
  std::uint64_t cost = 0;
  for (std::size_t i = 0; i < parent.size(); ++i) {
    for (const Hit hit : candidate.hits[i]) {
      const std::uint32_t weight = weight_of(parent[i], hit);
      ++graphs_by_weight[std::min(weight, kHeaviestSampled + 1)];
      cost += weight + kRowsPerVisit;
    }
  }
  Sample sample;
  std::uint64_t budget = cost / divisor;
  while (sample.weight < kHeaviestSampled && sample.ties == graphs_by_weight[sample.weight]) {
    const std::uint64_t each = ++sample.weight + kRowsPerVisit;
    sample.ties = static_cast<std::uint32_t>(
        std::min<std::uint64_t>(graphs_by_weight[sample.weight], budget / each));
    sample.graphs += sample.ties;
    budget -= sample.ties * each;
  }
  return sample;
}

const std::span<Hit>* sampled_hits(std::span<const Segment> parent, const Candidate& candidate,
                                   Sample sample, Arena& arena) {
  const auto by_segment = arena.allocate<std::span<Hit>>(parent.size());
  auto next = arena.allocate<Hit>(sample.graphs).begin();
  for (std::size_t i = 0; i < parent.size(); ++i) {
    const auto first = next;
    for (const Hit hit : candidate.hits[i]) {
      const std::uint32_t weight = weight_of(parent[i], hit);
      if (weight > sample.weight || (weight == sample.weight && sample.ties == 0)) continue;
      if (weight == sample.weight) --sample.ties;
      *next++ = hit;
    }
    by_segment[i] = {first, next};
  }
  return by_segment.data();
}

// A sample pays only if the parent has many rows and the child is near the threshold.
bool may_prove_leaf(const MiningContext& context, std::span<const Segment> parent,
                    std::uint64_t support, std::uint64_t min_support) {
  return support - min_support < min_support &&
         weighted_rows(parent) >= context.tuning.fewest_rows_for_sampling;
}

}  // namespace

bool proves_leaf(const MiningContext& context, Worker& worker, Pattern& child,
                 std::span<const Segment> parent, std::span<Candidate> from_child,
                 std::uint64_t min_support) {
  Candidate& candidate = from_child[0];
  if (candidate.support < min_support) return true;  // The threshold has risen.
  if (!may_prove_leaf(context, parent, candidate.support, min_support)) return false;
  Arena& arena = worker.arena();
  if (is_known_leaf(context, child, from_child, arena)) return true;

  const std::uint64_t spare = candidate.support - min_support;
  const Sample sample = choose_sample(parent, candidate, context.tuning.sample_divisor);
  if (sample.graphs <= spare + spare / 2) return false;

  const Arena::Mark mark = arena.mark();
  const std::span<Candidate> sampled = arena.copy<Candidate>(from_child);
  sampled[0].hits = sampled_hits(parent, candidate, sample, arena);
  sampled[0].is_sample = true;
  const Branch branch = child_branch(context, worker, child, parent, sampled, arena);
  const bool is_leaf = find_candidates(context, worker, child, branch, sample.graphs - spare,
                                       &candidate.extension.mask)
                           .empty();
  arena.release(mark);
  return is_leaf;
}

}  // namespace lode::internal
