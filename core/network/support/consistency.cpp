#include "core/network/support/consistency.h"

#include <algorithm>

namespace lode::internal {
namespace {

// An image in `orbit` needs at least `of_type` neighbours by edges of `type`, and `count` of them
// must lie in the domain of `other`.
struct ArcConstraint {
  std::uint32_t orbit;
  std::uint32_t other;
  TypeId type;
  std::uint32_t count;
  std::uint32_t of_type;
  bool is_due;
};

std::vector<ArcConstraint> constraints_of(const Problem& problem) {
  std::vector<ArcConstraint> constraints;
  for (const VertexId vertex : problem.first_vertices()) {
    const auto first = static_cast<std::ptrdiff_t>(constraints.size());
    problem.pattern.for_each_half_edge(vertex, [&](const Pattern::HalfEdge& half) {
      const std::uint32_t other = problem.orbit_of[half.to];
      const auto known = std::find_if(
          constraints.begin() + first, constraints.end(), [&](const ArcConstraint& constraint) {
            return constraint.other == other && constraint.type == half.type;
          });
      ++(known != constraints.end() ? *known
                                    : constraints.emplace_back(ArcConstraint{
                                          problem.orbit_of[vertex], other, half.type, 0, 0, true}))
            .count;
    });
    for (auto constraint = constraints.begin() + first; constraint != constraints.end();
         ++constraint) {
      problem.pattern.for_each_half_edge(vertex, [&](const Pattern::HalfEdge& half) {
        constraint->of_type += half.type == constraint->type ? 1 : 0;
      });
    }
  }
  return constraints;
}

bool is_met(const ArcConstraint& constraint, std::span<const LocalVertex> neighbours,
            const VertexSet& other) {
  if (neighbours.size() < constraint.of_type) return false;
  std::uint32_t missing = constraint.count;
  for (const LocalVertex neighbour : neighbours) {
    missing -= other.contains(neighbour) ? 1 : 0;
    if (missing == 0) return true;
  }
  return false;
}

// Removes the vertices that violate the constraint, and returns their number. It may stop early
// once that exceeds `spare`.
std::uint64_t enforce(const Problem& problem, const ArcConstraint& constraint, std::uint64_t spare,
                      Worker& worker) {
  const VertexSet domain = problem.domains[constraint.orbit];
  const VertexSet other = problem.domains[constraint.other];
  const Relation& relation = problem.network.relations[constraint.type];
  const std::size_t piece_words = problem.tuning.words_per_piece;
  std::atomic<std::uint64_t> removed = 0;
  worker.for_each(
      (domain.words() + piece_words - 1) / piece_words, [&](std::size_t piece, Worker&) {
        const std::uint64_t elsewhere = removed.load(std::memory_order_relaxed);
        std::uint64_t here = 0;
        const std::size_t end = std::min(domain.words(), (piece + 1) * piece_words);
        for (std::size_t i = piece * piece_words; i < end && elsewhere + here <= spare; ++i) {
          std::uint64_t failed = 0;
          for_each_vertex(i, domain.word(i), [&](LocalVertex local) {
            failed |= std::uint64_t{!is_met(constraint, relation.neighbours(local), other)}
                      << (local % 64);
          });
          if (failed == 0) continue;
          domain.set_word(i, domain.word(i) & ~failed);
          here += count_bits(failed);
        }
        removed.fetch_add(here, std::memory_order_relaxed);
      });
  return removed;
}

}  // namespace

bool make_consistent(const Problem& problem, Worker& worker) {
  std::vector<std::uint64_t> sizes;
  for (const VertexSet& domain : problem.domains) {
    if (sizes.emplace_back(domain.count()) < problem.min_support) return false;
  }
  // The smallest domain goes first: it is the quickest to filter, and the likeliest to fall below
  // the threshold. Filtering only saves searches, so it need not reach a fixed point. A domain
  // triggers its neighbours' constraints again only once it has shrunk by more than 1 /
  // kNotableDivisor.
  constexpr std::uint64_t kNotableDivisor = 32;
  std::vector<ArcConstraint> constraints = constraints_of(problem);
  std::vector<std::uint64_t> announced_sizes = sizes;
  for (;;) {
    ArcConstraint& constraint = *std::ranges::min_element(
        constraints, {},
        [&](const ArcConstraint& item) { return item.is_due ? sizes[item.orbit] : UINT64_MAX; });
    if (!std::exchange(constraint.is_due, false)) return true;
    worker.check_cancelled();
    std::uint64_t& size = sizes[constraint.orbit];
    size -= enforce(problem, constraint, size - problem.min_support, worker);
    if (size < problem.min_support) return false;
    if (announced_sizes[constraint.orbit] - size <= size / kNotableDivisor) continue;
    announced_sizes[constraint.orbit] = size;
    for (ArcConstraint& affected : constraints) {
      affected.is_due = affected.is_due || affected.other == constraint.orbit;
    }
  }
}

}  // namespace lode::internal
