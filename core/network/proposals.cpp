#include "core/network/proposals.h"

#include <algorithm>

#include "core/pattern/canonical.h"

namespace lode {
namespace {

// Whether a backward edge keeps the code well formed: in order, and no copy of an edge.
bool can_close(const Pattern& pattern, const CodeEdge& edge) {
  const EdgeTypes& types = pattern.types();
  const CodeEdge& last = pattern.edges().back();
  bool allowed = types[edge.type].labels.to == pattern.label(edge.to) &&
                 (last.forward() || pack_pair(last.to, last.type) < pack_pair(edge.to, edge.type));
  pattern.for_each_half_edge(edge.from, [&](const Pattern::HalfEdge& half) {
    allowed =
        allowed && (half.to != edge.to || types[half.type].incoming != types[edge.type].incoming);
  });
  return allowed;
}

std::vector<CodeEdge> rightmost_extensions(const Pattern& pattern, const Network& network,
                                           const Query& query) {
  const auto for_each_type = [&](VertexId vertex, const auto& visit) {
    for (const TypeId type : network.types.leaving(pattern.label(vertex))) {
      if (type < pattern.edges()[0].type) break;
      if (network.support(type) >= query.min_support) visit(type);
    }
  };
  std::vector<CodeEdge> edges;
  const VertexId rightmost = pattern.rightmost();
  for (VertexId vertex = rightmost;; vertex = pattern.parent(vertex)) {
    if (pattern.vertex_count() < query.max_vertices) {
      for_each_type(vertex, [&](TypeId type) { edges.push_back({vertex, rightmost + 1, type}); });
    }
    if (vertex != rightmost) {
      for_each_type(rightmost, [&](TypeId type) {
        if (can_close(pattern, {rightmost, vertex, type})) {
          edges.push_back({rightmost, vertex, type});
        }
      });
    }
    if (vertex == 0) return edges;
  }
}

class Proposer {
 public:
  Proposer(const FrequentPattern& parent, const Level& level, const Worker& worker)
      : parent_(parent), level_(level), check_stop_([&worker] { worker.check_cancelled(); }) {}

  std::optional<Proposal> propose(const Pattern& child) {
    check_stop_();
    if (test_(child, check_stop_) != Minimality::kMinimal) return std::nullopt;
    // Until the orbits are known, the bounds name vertices.
    bounds_.clear();
    for (VertexId vertex = 0; vertex < parent_.orbit_of.size(); ++vertex) {
      add_bound(vertex, parent_, vertex);
    }
    for (std::uint32_t edge = 0; edge + 1 < child.edge_count(); ++edge) {
      if (repeats_twin(child, edge)) continue;
      const std::optional<Renumbered> rest = canonical_without(child, edge, test_, check_stop_);
      if (!rest) continue;
      const FrequentPattern* const frequent = level_.find(rest->pattern.edges());
      if (frequent == nullptr) return std::nullopt;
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

  void add_bound(VertexId vertex, const FrequentPattern& smaller, VertexId its_vertex) {
    bounds_.push_back({vertex, &smaller.domains[smaller.orbit_of[its_vertex]]});
  }

  const FrequentPattern& parent_;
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

std::vector<Proposal> propose_children(const FrequentPattern& parent, const Level& level,
                                       const Network& network, const Query& query,
                                       const Worker& worker) {
  Pattern pattern = pattern_of(parent.code, network.types);
  Proposer proposer(parent, level, worker);
  std::vector<Proposal> proposals;
  for (const CodeEdge& edge : rightmost_extensions(pattern, network, query)) {
    pattern.push(edge);
    if (std::optional<Proposal> proposal = proposer.propose(pattern)) {
      proposals.push_back(std::move(*proposal));
    }
    pattern.pop();
  }
  return proposals;
}

}  // namespace lode
