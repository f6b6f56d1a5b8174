#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/cluster/load/groups.h"
#include "core/cluster/load/local_input.h"
#include "core/network/index/network.h"

namespace lode::internal {

// The external vertices of a part, and the edges among them. The vertices of each label are
// numbered in three ranges: the owned ones, their external neighbours (the first hop), and the
// outer ones, which change from level to level. An external vertex is "expanded" once its edges
// have been fetched. The part has every edge of an owned or an expanded vertex, and no other.
class Halo {
 public:
  Halo(Network& network, const LocalInput& input, Cluster& cluster, const NetworkTuning& tuning);

  const Groups& groups() const { return groups_; }
  LocalVertex owned(LabelId label) const { return labels_[label].owned; }
  LocalVertex first_hop_end(LabelId label) const { return labels_[label].first_hop_end; }
  std::uint64_t external_vertices() const;

  // The owned vertices that have an edge of this type to an external vertex.
  std::span<const LocalVertex> boundary(TypeId type) const { return boundary_[type]; }

  // These convert between local numbers and those of the input. The vertex must be in this part.
  VertexId id_of(LabelId label, LocalVertex local) const { return labels_[label].ids[local]; }
  LocalVertex local_of(LabelId label, VertexId id) const;
  unsigned group_of(LabelId label, LocalVertex local) const {
    return local < owned(label) ? groups_.own() : labels_[label].groups[local - owned(label)];
  }

  // A collective. Fetches the edges of the external vertices in `wanted`, which is indexed by
  // label, and drops those of all other external vertices. Outer vertices are renumbered. Returns
  // false if nothing has changed on any rank.
  bool expand(std::span<const VertexSet> wanted, std::uint64_t min_support,
              const Parallel& parallel);

 private:
  struct LabelVertices {
    std::vector<VertexId> ids;     // Ascending within each of the three ranges.
    std::vector<unsigned> groups;  // That own the external ones.
    LocalVertex owned = 0;
    LocalVertex first_hop_end = 0;
    std::vector<VertexId> expanded;  // Ids, ascending.
  };
  using Externals = std::vector<std::pair<VertexId, unsigned>>;  // Ids, with their groups.
  using IdPairs = std::vector<std::vector<VertexPair>>;          // By type, with input ids.

  // Packs an owned or expanded vertex's edges of frequent types, except those that end in `group`.
  void pack_edges(LabelId label, VertexId id, unsigned group, std::uint64_t min_support,
                  Packer& message) const;
  // Both take the outer vertices of the next level, by label, and the first adds to them.
  IdPairs fetch_edges(std::span<const std::vector<VertexId>> expanded, std::uint64_t min_support,
                      std::vector<Externals>& outer) const;
  void renumber_outer(std::vector<Externals>& outer);
  void rebuild_relation(TypeId type, const IdPairs& edges);
  void find_twins(const Parallel& parallel);

  Network& network_;
  Cluster& cluster_;
  Groups groups_;
  const NetworkTuning& tuning_;
  std::vector<LabelVertices> labels_;
  std::vector<std::vector<LocalVertex>> boundary_;
};

}  // namespace lode::internal
