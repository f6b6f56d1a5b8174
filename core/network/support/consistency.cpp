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

// Whether some sub-pattern has all of this vertex's edges of the type, and what lies behind them.
// The inherited domain has then been filtered by their constraints already. A wrong guess costs
// only time, except for loops, which the searches do not check.
bool is_inherited(const Problem& problem, VertexId vertex, TypeId type) {
  const Pattern& pattern = problem.pattern;
  if (!problem.is_inherited || problem.network.types.is_loop(type)) return false;
  std::uint32_t of_type = 0;
  std::uint32_t leaves_of_type = 0;
  pattern.for_each_half_edge(vertex, [&](const Pattern::HalfEdge& half) {
    of_type += half.type == type ? 1 : 0;
    leaves_of_type += half.type == type && pattern.is_leaf(half.to) ? 1 : 0;
  });
  return of_type < pattern.degree(vertex) || of_type - leaves_of_type > 1;
}

std::vector<ArcConstraint> constraints_of(const Problem& problem) {
  std::vector<ArcConstraint> constraints;
  constraints.reserve(std::size_t{2} * problem.pattern.edge_count());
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
      constraint->is_due = !is_inherited(problem, vertex, constraint->type);
    }
  }
  return constraints;
}

// Those of one word's vertices that violate the constraint. Most lists are short and their first
// neighbours decide, so the first pass has no branch that depends on the data.
std::uint64_t violators(const ArcConstraint& constraint, const Relation& relation,
                        const VertexSet other, std::size_t word_index, std::uint64_t vertices) {
  const std::uint32_t of_type = constraint.of_type;
  const std::uint32_t count = constraint.count;
  const auto first = static_cast<LocalVertex>(64 * word_index);
  std::uint64_t met = 0;
  std::uint64_t undecided = 0;
  for (std::uint64_t bits = vertices; bits != 0; bits = without_lowest_bit(bits)) {
    const auto bit = static_cast<unsigned>(std::countr_zero(bits));
    const std::span<const LocalVertex> neighbours = relation.neighbours(first + bit);
    if (neighbours.empty()) continue;
    const std::uint64_t has_enough = neighbours.size() >= of_type ? 1 : 0;
    const std::uint32_t hits =
        other.count_of(neighbours.front()) +
        (other.count_of(neighbours.back()) & (neighbours.size() > 1 ? 1 : 0));
    met |= (has_enough & (hits >= count ? 1 : 0)) << bit;
    undecided |= (has_enough & (neighbours.size() > 2 ? 1 : 0)) << bit;
  }
  for (undecided &= ~met; undecided != 0; undecided = without_lowest_bit(undecided)) {
    const auto bit = static_cast<unsigned>(std::countr_zero(undecided));
    std::uint32_t missing = count;
    for (const LocalVertex neighbour : relation.neighbours(first + bit)) {
      missing -= other.count_of(neighbour);
      if (missing == 0) break;
    }
    met |= std::uint64_t{missing == 0} << bit;
  }
  return vertices & ~met;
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
          const std::uint64_t failed = violators(constraint, relation, other, i, domain.word(i));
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
  sizes.reserve(problem.domains.size());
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
      // A vertex that had no neighbour in the other domain was of no use to any vertex there.
      const bool is_reverse = constraint.of_type == 1 && affected.orbit == constraint.other &&
                              affected.type == problem.network.types[constraint.type].reverse;
      affected.is_due = affected.is_due || (affected.other == constraint.orbit && !is_reverse);
    }
  }
}

}  // namespace lode::internal
