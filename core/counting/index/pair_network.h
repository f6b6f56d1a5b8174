#pragma once

#include <algorithm>
#include <mutex>
#include <span>
#include <vector>

#include "core/base/parallel.h"
#include "core/counting/query.h"
#include "core/counting/templates.h"
#include "core/counting/vertex_range.h"

namespace lode::internal {

// Consecutive arcs of one vertex.
struct ArcRange {
  std::uint64_t begin;
  std::uint64_t end;

  std::size_t size() const { return end - begin; }
};

// The network as sampling and exact counts read it, once for all templates. It has one arc each way
// for each adjacent pair, whose type stands for all the edges on the pair. Vertices are sorted by
// label and arcs by target, so the neighbours of one label are a range. Labels that no template has
// are left out.
class PairNetwork {
 public:
  using PairType = std::uint32_t;

  PairNetwork(const GraphSet& graphs, const Templates& templates, const CountTuning& tuning,
              const Parallel& parallel);

  bool directed() const { return directed_; }
  VertexId size() const { return label_starts_.back(); }
  VertexRange vertices_of(LabelId label) const {
    return {label_starts_[label], label_starts_[label + 1]};
  }
  // A vertex's position in the input, and the number of those.
  VertexId id(VertexId vertex) const { return ids_[vertex]; }
  std::size_t input_size() const { return input_size_; }

  ArcRange arcs(VertexId vertex) const { return arcs_[vertex]; }
  ArcRange arcs(VertexId vertex, LabelId to) const {
    const ArcRange all = arcs_[vertex];
    if (label_starts_.size() == 2) return all;
    if (!label_offsets_.empty()) {
      const std::uint32_t* const offsets = &label_offsets_[vertex * label_starts_.size() + to];
      return {all.begin + offsets[0], all.begin + offsets[1]};
    }
    return {first_from(all, label_starts_[to]), first_from(all, label_starts_[to + 1])};
  }
  // A range that holds the arcs of all these vertices.
  ArcRange arcs(VertexRange from) const {
    return from.size() == 0 ? ArcRange{}
                            : ArcRange{arcs_[from.begin].begin, arcs_[from.end - 1].end};
  }
  VertexId target(std::uint64_t arc) const { return targets_[arc]; }
  std::size_t types() const { return kinds_.size(); }
  PairType type(std::uint64_t arc) const { return types_.empty() ? 0 : types_[arc]; }
  PairType type_of_loops(VertexId vertex) const {
    return loops_.empty() ? no_edges_ : loops_[vertex];
  }

  // The first arc whose target is at least this one. It has no branch for the processor to
  // mispredict.
  std::uint64_t first_from(ArcRange arcs, VertexId target) const {
    std::uint64_t first = arcs.begin;
    for (std::size_t size = arcs.size(); size > 1; size -= size / 2) {
      first = targets_[first + size / 2] < target ? first + size / 2 : first;
    }
    return first + (first < arcs.end && targets_[first] < target ? 1 : 0);
  }

  // By type: the number of ways to pick edges of these kinds from such a pair.
  std::vector<double> weights_of(std::span<const LinkKind> kinds) const;

  // It is worked out at the first call, which any thread may make.
  bool has_odd_cycle() const;

 private:
  class Builder;

  bool directed_;
  std::size_t input_size_;
  std::vector<VertexId> label_starts_;
  RawVector<VertexId> ids_;
  RawVector<ArcRange> arcs_;
  // By vertex and label: where those arcs start. Empty if it would be far larger than the arcs.
  RawVector<std::uint32_t> label_offsets_;
  RawVector<VertexId> targets_;
  RawVector<PairType> types_;  // Empty if each pair has just one edge, of kind 0.
  RawVector<PairType> loops_;  // Empty if no template has a loop.
  // By type, ascending. A single edge has its kind as its type.
  std::vector<std::vector<LinkKind>> kinds_;
  PairType no_edges_ = 0;

  mutable std::once_flag odd_cycle_is_known_;
  mutable bool has_odd_cycle_ = false;
};

}  // namespace lode::internal
