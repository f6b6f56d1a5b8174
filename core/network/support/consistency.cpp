#include "core/network/support/consistency.h"

#include <algorithm>

namespace lode::internal {
namespace {

// An image in `orbit` needs `count` neighbours in the domain of `other`, and `of_type` in all, by
// one edge type.
struct Demand {
  std::uint32_t orbit;
  std::uint32_t other;
  TypeId type;
  std::uint32_t count;
  std::uint32_t of_type;
  bool is_due;
};

std::vector<Demand> demands_of(const Problem& problem) {
  std::vector<Demand> demands;
  for (const VertexId vertex : problem.first_vertices()) {
    const auto first = static_cast<std::ptrdiff_t>(demands.size());
    problem.pattern.for_each_half_edge(vertex, [&](const Pattern::HalfEdge& half) {
      const std::uint32_t other = problem.orbit_of[half.to];
      const auto known = std::find_if(
          demands.begin() + first, demands.end(),
          [&](const Demand& demand) { return demand.other == other && demand.type == half.type; });
      ++(known != demands.end()
             ? *known
             : demands.emplace_back(Demand{problem.orbit_of[vertex], other, half.type, 0, 0, true}))
            .count;
    });
    for (auto demand = demands.begin() + first; demand != demands.end(); ++demand) {
      problem.pattern.for_each_half_edge(vertex, [&](const Pattern::HalfEdge& half) {
        demand->of_type += half.type == demand->type ? 1 : 0;
      });
    }
  }
  return demands;
}

bool is_met(const Demand& demand, std::span<const Member> neighbours, const MemberSet& other) {
  if (neighbours.size() < demand.of_type) return false;
  std::uint32_t missing = demand.count;
  for (const Member neighbour : neighbours) {
    missing -= other.contains(neighbour) ? 1 : 0;
    if (missing == 0) return true;
  }
  return false;
}

// Returns how many were taken out. It may stop once they are more than `spare`.
std::uint64_t enforce(const Problem& problem, const Demand& demand, std::uint64_t spare,
                      Worker& worker) {
  const MemberSet domain = problem.domains[demand.orbit];
  const MemberSet other = problem.domains[demand.other];
  const Relation& relation = problem.network.relations[demand.type];
  const std::size_t piece_words = problem.tuning.words_per_piece;
  std::atomic<std::uint64_t> removed = 0;
  worker.for_each(
      (domain.words() + piece_words - 1) / piece_words, [&](std::size_t piece, Worker&) {
        const std::uint64_t elsewhere = removed.load(std::memory_order_relaxed);
        std::uint64_t here = 0;
        const std::size_t end = std::min(domain.words(), (piece + 1) * piece_words);
        for (std::size_t i = piece * piece_words; i < end && elsewhere + here <= spare; ++i) {
          std::uint64_t failed = 0;
          for_each_member(i, domain.word(i), [&](Member member) {
            failed |= std::uint64_t{!is_met(demand, relation.neighbours(member), other)}
                      << (member % 64);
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
  for (const MemberSet& domain : problem.domains) {
    if (sizes.emplace_back(domain.count()) < problem.min_support) return false;
  }
  // The smallest domain is the quickest to filter, and the likeliest to fall short. Filtering only
  // spares searches, so a domain that has hardly changed does not call for another pass.
  constexpr std::uint64_t kNotableShare = 32;
  std::vector<Demand> demands = demands_of(problem);
  std::vector<std::uint64_t> announced_sizes = sizes;
  for (;;) {
    Demand& demand = *std::ranges::min_element(demands, {}, [&](const Demand& item) {
      return item.is_due ? sizes[item.orbit] : UINT64_MAX;
    });
    if (!std::exchange(demand.is_due, false)) return true;
    worker.check_cancelled();
    std::uint64_t& size = sizes[demand.orbit];
    size -= enforce(problem, demand, size - problem.min_support, worker);
    if (size < problem.min_support) return false;
    if (announced_sizes[demand.orbit] - size <= size / kNotableShare) continue;
    announced_sizes[demand.orbit] = size;
    for (Demand& affected : demands) {
      affected.is_due = affected.is_due || affected.other == demand.orbit;
    }
  }
}

}  // namespace lode::internal
