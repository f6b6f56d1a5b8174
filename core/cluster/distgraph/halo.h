#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/cluster/load/groups.h"
#include "core/cluster/load/local_input.h"
#include "core/network/index/network.h"

namespace lode::internal {

// The external vertices of a part, and the edges among them. Each label's members are, in this
// order: the owned ones; the ring, which are their neighbours; and the outer ones, which come and
// go. The part has every edge of an owned or an expanded vertex, and no other.
class Halo {
 public:
  Halo(Network& network, const LocalInput& input, Cluster& cluster, const NetworkTuning& tuning);

  const Groups& groups() const { return groups_; }
  LocalVertex owned(LabelId label) const { return labels_[label].owned; }
  LocalVertex first_hop_end(LabelId label) const { return labels_[label].first_hop_end; }
  std::uint64_t external_vertices() const;

  // The owned vertices that an edge of the type joins to the ring.
  std::span<const LocalVertex> boundary(TypeId type) const { return boundary_[type]; }

  // Between members and the vertices' numbers in the input. The vertex must be here.
  VertexId id_of(LabelId label, LocalVertex local) const { return labels_[label].ids[local]; }
  LocalVertex local_of(LabelId label, VertexId id) const;
  unsigned group_of(VertexId id) const { return groups_.of_part(partition_.part_of(id)); }

  // A collective. Makes just these external vertices, by label, the expanded ones: fetches their
  // edges, and drops all others. The outer members are numbered anew. False if no rank has changed.
  bool expand(std::span<const VertexSet> wanted, std::uint64_t min_support,
              const Parallel& parallel);

 private:
  struct LabelVertices {
    std::vector<VertexId> ids;  // Ascending within each of the three kinds.
    LocalVertex owned = 0;
    LocalVertex first_hop_end = 0;
    std::vector<VertexId> expanded;  // Ids, ascending.
  };
  using IdPairs = std::vector<std::vector<VertexPair>>;  // By type, and with ids for members.

  // Its edges of frequent types, but for those that end in `group`.
  void pack_edges(LabelId label, VertexId id, unsigned group, std::uint64_t min_support,
                  Packer& message) const;
  IdPairs fetch_edges(std::span<const std::vector<VertexId>> expanded,
                      std::uint64_t min_support) const;
  void renumber_outer(const IdPairs& edges);
  void rebuild_relation(TypeId type, const IdPairs& edges);
  void find_twins(const Parallel& parallel);

  Network& network_;
  const Partition& partition_;
  Cluster& cluster_;
  Groups groups_;
  const NetworkTuning& tuning_;
  std::vector<LabelVertices> labels_;
  std::vector<std::vector<LocalVertex>> boundary_;
};

}  // namespace lode::internal
