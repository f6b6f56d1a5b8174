#pragma once

#include <bit>
#include <optional>

#include "core/counting/index/candidates.h"

namespace lode::internal {

// The network as a template sees it whose vertices are all alike, and whose links are too: a plain
// undirected graph. Its vertices are ranked by degree, as Chiba and Nishizeki do, so that the work
// on an edge is bounded by its end of lower degree.
class UniformNetwork {
 public:
  static std::optional<UniformNetwork> of(const Candidates& candidates) {
    const LinkMatrix& graph = candidates.graph();
    // Beside kNone, there must be one kind of link. A loop would be another, or look like it.
    if (graph.kinds().size() != 2) return std::nullopt;
    for (VertexId vertex = 0; vertex < graph.size(); ++vertex) {
      if (graph.label(vertex) != graph.label(0) ||
          graph.link(vertex, vertex) != LinkMatrix::kNone) {
        return std::nullopt;
      }
    }
    const UniformNetwork network(candidates);
    return std::ranges::max(network.weights_) > 1 ? std::nullopt : std::optional(network);
  }

  VertexRange vertices() const { return set_.range; }
  bool contains(VertexId vertex) const { return set_.contains(vertex); }
  std::uint64_t rank(VertexId vertex) const { return network_->arcs(vertex).size() << 32 | vertex; }
  // A range that holds the arcs of a vertex, or of all.
  ArcRange arcs(VertexId vertex) const { return network_->arcs(vertex); }
  ArcRange arcs() const { return network_->arcs(set_.range); }

  template <class Visit>
  Work for_each_neighbour(VertexId vertex, const Visit& visit) const {
    const ArcRange arcs = network_->arcs(vertex, set_.label);
    for (std::uint64_t arc = arcs.begin; arc < arcs.end; ++arc) {
      const VertexId other = network_->target(arc);
      if (weights_[network_->type(arc)] > 0 && contains(other)) visit(other);
    }
    return 10 + 4 * arcs.size();
  }

 private:
  explicit UniformNetwork(const Candidates& candidates)
      : network_(&candidates.network()),
        set_(candidates.of(0)),
        weights_(candidates.weights(
            0, static_cast<VertexId>(std::countr_zero(candidates.graph().neighbours(0))))) {}

  const PairNetwork* network_;
  CandidateSet set_;
  std::span<const double> weights_;
};

}  // namespace lode::internal
