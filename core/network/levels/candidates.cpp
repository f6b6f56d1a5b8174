#include "core/network/levels/candidates.h"

#include <algorithm>

#include "core/pattern/canonical.h"

namespace lode::internal {
namespace {

class Proposer {
 public:
  Proposer(std::size_t parent, const Level& level, const Worker& worker)
      : parent_(static_cast<std::uint32_t>(parent)),
        level_(level),
        check_stop_([&worker] { worker.check_cancelled(); }) {}

  std::optional<Proposal> propose(const Pattern& child) {
    check_stop_();
    if (test_(child, check_stop_) != Minimality::kMinimal) return std::nullopt;
    // Until the orbits are known, the bounds name vertices.
    bounds_.clear();
    for (VertexId vertex = 0; vertex < level_[parent_].orbit_of.size(); ++vertex) {
      add_bound(vertex, parent_, vertex);
    }
    for (std::uint32_t edge = 0; edge + 1 < child.edge_count(); ++edge) {
      if (repeats_twin(child, edge)) continue;
      const std::optional<Renumbered> rest = canonical_without(child, edge, test_, check_stop_);
      if (!rest) continue;
      const std::optional<std::uint32_t> frequent = level_.find(rest->pattern.edges());
      if (!frequent) return std::nullopt;
      for (VertexId vertex = 0; vertex < child.vertex_count(); ++vertex) {
        if (rest->vertex_of[vertex] != kNoVertex) {
          add_bound(vertex, *frequent, rest->vertex_of[vertex]);
        }
      }
    }
    Proposal proposal{
        {child.edges().begin(), child.edges().end()}, test_.orbits(child, check_stop_), {}};
    for (Proposal::Bound bound : bounds_) {
      bound.orbit = proposal.orbit_of[bound.orbit];
      if (std::ranges::find(proposal.bounds, bound) == proposal.bounds.end()) {
        proposal.bounds.push_back(bound);
      }
    }
    return proposal;
  }

 private:
  // Of twin leaves, taking away any one leaves the same pattern.
  static bool repeats_twin(const Pattern& pattern, std::uint32_t index) {
    const CodeEdge& edge = pattern.edges()[index];
    const CodeEdge& next = pattern.edges()[index + 1];
    return edge.from == next.from && edge.type == next.type && pattern.degree(edge.to) == 1 &&
           pattern.degree(next.to) == 1;
  }

  void add_bound(VertexId vertex, std::uint32_t smaller, VertexId its_vertex) {
    bounds_.push_back({vertex, {smaller, level_[smaller].orbit_of[its_vertex]}});
  }

  std::uint32_t parent_;
  const Level& level_;
  std::function<void()> check_stop_;
  MinimalityTest test_;
  std::vector<Proposal::Bound> bounds_;
};

}  // namespace

std::vector<Proposal> propose_single_edges(const Network& network, const Query& query) {
  std::vector<Proposal> proposals;
  for (TypeId type = 0; type < network.types.size(); ++type) {
    const TypeId reverse = network.types[type].reverse;
    if (type > reverse || network.support(type) < query.min_support) continue;
    proposals.push_back({{{0, 1, type}}, {0, type == reverse ? 0U : 1U}, {}});
  }
  return proposals;
}

std::vector<Proposal> propose_children(std::size_t parent, const Level& level,
                                       const Network& network, const Query& query,
                                       const Worker& worker) {
  Pattern pattern = pattern_of(level[parent].code, network.types);
  Proposer proposer(parent, level, worker);
  std::vector<Proposal> proposals;
  for (const CodeEdge& edge : rightmost_extensions(pattern, query)) {
    if (network.support(edge.type) < query.min_support) continue;
    pattern.push(edge);
    if (std::optional<Proposal> proposal = proposer.propose(pattern)) {
      proposals.push_back(std::move(*proposal));
    }
    pattern.pop();
  }
  return proposals;
}

}  // namespace lode::internal
