// Vertices are gathered into ever larger clusters along the edges, the clusters are packed into
// parts, and single vertices then move to where most of their neighbours are.

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "core/graph/disjoint_sets.h"
#include "core/graph/partition/partitioners.h"

namespace lode::internal {
namespace {

using PartList = std::vector<std::uint16_t>;

PartList pack_clusters(std::uint64_t vertices, const EdgeStream& edges, PartId parts) {
  DisjointSets clusters(vertices);
  // The limit on a cluster's size rises in steps. Otherwise the first edges would grow a few long,
  // thin clusters through the whole network.
  for (const unsigned divisor : {2048U, 64U, 2U}) {
    const std::uint64_t most = vertices / parts / divisor;
    if (most > 1) edges([&](VertexId from, VertexId to) { clusters.join(from, to, most); });
  }
  std::vector<VertexId> larger;
  for (VertexId vertex = 0; vertex < vertices; ++vertex) {
    if (clusters.find(vertex) == vertex && clusters.size(vertex) > 1) larger.push_back(vertex);
  }
  std::ranges::stable_sort(larger, std::greater<>(),
                           [&](VertexId cluster) { return clusters.size(cluster); });

  using Load = std::pair<std::uint64_t, std::uint16_t>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> lightest;
  for (PartId part = 0; part < parts; ++part) lightest.emplace(0, part);
  PartList part_of(vertices);
  const auto place = [&](VertexId cluster) {
    const auto [load, part] = lightest.top();
    lightest.pop();
    lightest.emplace(load + clusters.size(cluster), part);
    part_of[cluster] = part;
  };
  for (const VertexId cluster : larger) place(cluster);
  for (VertexId vertex = 0; vertex < vertices; ++vertex) {
    const VertexId cluster = clusters.find(vertex);
    if (clusters.size(cluster) == 1) place(cluster);
    part_of[vertex] = part_of[cluster];
  }
  return part_of;
}

// Boyer and Moore's majority vote among the neighbours in other parts.
struct Vote {
  std::uint16_t leader = 0;
  std::uint16_t lead = 0;
  std::uint16_t at_home = 0;

  void add(std::uint16_t own, std::uint16_t other) {
    if (other == own) {
      if (at_home < UINT16_MAX) ++at_home;
    } else if (lead == 0 || other == leader) {
      leader = other;
      if (lead < UINT16_MAX) ++lead;
    } else {
      --lead;
    }
  }
};

void follow_neighbours(PartList& part_of, const EdgeStream& edges, PartId parts) {
  std::vector<Vote> votes(part_of.size());
  edges([&](VertexId from, VertexId to) {
    votes[from].add(part_of[from], part_of[to]);
    votes[to].add(part_of[to], part_of[from]);
  });
  std::vector<std::uint64_t> sizes(parts);
  for (const std::uint16_t part : part_of) ++sizes[part];
  const std::uint64_t most = (part_of.size() + part_of.size() / 20 + parts - 1) / parts;
  for (std::size_t vertex = 0; vertex < part_of.size(); ++vertex) {
    const Vote& vote = votes[vertex];
    if (vote.lead <= vote.at_home || sizes[vote.leader] >= most) continue;
    --sizes[part_of[vertex]];
    ++sizes[part_of[vertex] = vote.leader];
  }
}

}  // namespace

Partition partition_by_streaming(std::uint64_t vertices, const EdgeStream& edges, PartId parts) {
  Partition ranges = Partition::ranges(vertices, parts);
  if (parts == 1) return ranges;
  PartList part_of = pack_clusters(vertices, edges, parts);
  for (int pass = 0; pass < 3; ++pass) follow_neighbours(part_of, edges, parts);

  std::int64_t saved = 0;
  edges([&](VertexId from, VertexId to) {
    saved += (ranges.part_of(from) != ranges.part_of(to) ? 1 : 0) -
             (part_of[from] != part_of[to] ? 1 : 0);
  });
  if (saved <= 0) return ranges;
  Partition partition;
  partition.make_parts(parts);
  for (const std::uint16_t part : part_of) partition.push_back(part);
  return partition;
}

}  // namespace lode::internal
