#include "core/network/levels/candidates.h"

#include <algorithm>

#include "core/pattern/canonical.h"

namespace lode::internal {
namespace {

class CandidateGenerator {
 public:
  // Only the level's patterns before `end` count as frequent.
  CandidateGenerator(const Level& level, std::size_t end, const Worker& worker)
      : level_(level), end_(end), check_stop_([&worker] { worker.check_cancelled(); }) {}

  std::optional<NetworkCandidate> candidate_of(const Pattern& child, std::uint32_t parent) {
    check_stop_();
    if (test_(child, check_stop_) != Minimality::kMinimal) return std::nullopt;
    // Until the orbits are known, Bound::orbit holds a vertex.
    bounds_.clear();
    for (VertexId vertex = 0; vertex < level_[parent].orbit_of.size(); ++vertex) {
      add_bound(vertex, parent, vertex);
    }
    for (std::uint32_t edge = 0; edge + 1 < child.edge_count(); ++edge) {
      if (repeats_twin(child, edge)) continue;
      const std::optional<Renumbered> rest = canonical_without(child, edge, test_, check_stop_);
      if (!rest) continue;
      const std::optional<std::uint32_t> frequent = level_.find(rest->pattern.edges());
      if (!frequent || *frequent >= end_) return std::nullopt;
      for (VertexId vertex = 0; vertex < child.vertex_count(); ++vertex) {
        if (rest->vertex_of[vertex] != kNoVertex) {
          add_bound(vertex, *frequent, rest->vertex_of[vertex]);
        }
      }
    }
    NetworkCandidate candidate{
        {child.edges().begin(), child.edges().end()}, test_.orbits(child, check_stop_), {}};
    candidate.bounds.reserve(bounds_.size());
    for (NetworkCandidate::Bound bound : bounds_) {
      bound.orbit = candidate.orbit_of[bound.orbit];
      if (std::ranges::find(candidate.bounds, bound) == candidate.bounds.end()) {
        candidate.bounds.push_back(bound);
      }
    }
    return candidate;
  }

 private:
  // Whether this edge and the next lead to twin leaves. Removing either gives the same pattern.
  static bool repeats_twin(const Pattern& pattern, std::uint32_t index) {
    const CodeEdge& edge = pattern.edges()[index];
    const CodeEdge& next = pattern.edges()[index + 1];
    return edge.from == next.from && edge.type == next.type && pattern.degree(edge.to) == 1 &&
           pattern.degree(next.to) == 1;
  }

  void add_bound(VertexId vertex, std::uint32_t smaller, VertexId its_vertex) {
    bounds_.push_back({vertex, {smaller, level_[smaller].orbit_of[its_vertex]}});
  }

  const Level& level_;
  std::size_t end_;
  std::function<void()> check_stop_;
  MinimalityTest test_;
  std::vector<NetworkCandidate::Bound> bounds_;
};

}  // namespace

std::vector<VertexSet> full_domains(const Pattern& pattern, std::span<const std::uint32_t> orbit_of,
                                    const Network& network, Arena& arena) {
  std::vector<VertexSet> domains;
  domains.reserve(pattern.vertex_count());
  for (VertexId vertex = 0; vertex < pattern.vertex_count(); ++vertex) {
    if (orbit_of[vertex] < domains.size()) continue;
    domains.emplace_back(network.label_sizes[pattern.label(vertex)], true, arena);
  }
  return domains;
}

std::vector<VertexSet> inherited_domains(const NetworkCandidate& candidate, const Pattern& pattern,
                                         const Level& level, const Network& network, Arena& arena) {
  std::vector<VertexSet> domains = full_domains(pattern, candidate.orbit_of, network, arena);
  for (const NetworkCandidate::Bound& bound : candidate.bounds) {
    if (const StoredDomain* const domain = level.domain(bound.domain)) {
      domain->restrict(domains[bound.orbit]);
    }
  }
  return domains;
}

bool inherits_all_domains(const NetworkCandidate& candidate, const Level& level) {
  return !candidate.bounds.empty() &&
         std::ranges::all_of(candidate.bounds, [&](const NetworkCandidate::Bound& bound) {
           return level.domain(bound.domain) != nullptr;
         });
}

std::vector<NetworkCandidate> single_edge_candidates(const Network& network, const Query& query) {
  std::vector<NetworkCandidate> candidates;
  for (TypeId type = 0; type < network.types.size(); ++type) {
    const TypeId reverse = network.types[type].reverse;
    const bool is_loop = network.types.is_loop(type);
    if (type > reverse || network.support(type) < query.min_support ||
        !query.allows_single_edge(is_loop)) {
      continue;
    }
    candidates.push_back(
        is_loop ? NetworkCandidate{{{0, 0, type}}, {0}, {}}
                : NetworkCandidate{{{0, 1, type}}, {0, type == reverse ? 0U : 1U}, {}});
  }
  return candidates;
}

std::vector<NetworkCandidate> child_candidates(std::size_t parent, const Level& level,
                                               const Network& network, const Query& query,
                                               const Worker& worker) {
  Pattern pattern = pattern_of(level[parent].code, network.types);
  CandidateGenerator generator(level, level.size(), worker);
  std::vector<NetworkCandidate> candidates;
  for (const CodeEdge& edge : rightmost_extensions(pattern, query)) {
    if (network.support(edge.type) < query.min_support) continue;
    pattern.push(edge);
    if (std::optional<NetworkCandidate> candidate =
            generator.candidate_of(pattern, static_cast<std::uint32_t>(parent))) {
      candidates.push_back(std::move(*candidate));
    }
    pattern.pop();
  }
  return candidates;
}

std::vector<NetworkCandidate> completed_candidates(std::size_t last, const Level& level,
                                                   const DegreeProfiles& profiles,
                                                   const Network& network, const Query& query,
                                                   const Worker& worker) {
  const auto position_of = [&](std::span<const CodeEdge> code) {
    const std::optional<std::uint32_t> position = level.find(code);
    return position <= last ? position : std::nullopt;
  };
  const std::function<void()> check_stop = [&worker] { worker.check_cancelled(); };
  Pattern pattern = pattern_of(level[last].code, network.types);
  CandidateGenerator generator(level, last + 1, worker);
  MinimalityTest test;
  Level seen;
  std::vector<NetworkCandidate> candidates;
  for (const CodeEdge& edge : all_extensions(pattern)) {
    const CodeEdge alone{0, edge.is_loop() ? 0U : 1U,
                         std::min(edge.type, network.types[edge.type].reverse)};
    if (!is_within_bounds(pattern, edge, query) || !position_of({&alone, 1})) continue;
    pattern.push(edge);
    if (!profiles.may_hold_parts_of(pattern)) {
      pattern.pop();
      continue;
    }
    const Pattern child = canonical_form(pattern, test, check_stop).pattern;
    pattern.pop();
    const std::optional<std::uint32_t> parent =
        position_of(child.edges().first(pattern.edge_count()));
    if (!parent || seen.find(child.edges())) continue;
    seen.add({{child.edges().begin(), child.edges().end()}});
    if (auto candidate = generator.candidate_of(child, *parent)) {
      candidates.push_back(std::move(*candidate));
    }
  }
  return candidates;
}

}  // namespace lode::internal
