#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "core/cluster/distributed_context.h"
#include "core/database/mining_context.h"
#include "runtime/options.h"

namespace lode::internal {

// A pattern of a sharded database, with its rows in this rank's shard.
struct ShardNode {
  Pattern pattern;
  std::uint64_t support;  // In all shards. It may be too high, but not too low.
  Branch branch;
  // These are the same on every rank, with supports summed over all shards. Only the minimal ones
  // keep their hits.
  std::vector<Candidate> candidates;
  // While the rows are left unbuilt, the number of graphs in this shard that hold the pattern.
  // Otherwise 0.
  std::uint32_t unbuilt_graphs = 0;

  // The graphs of this shard that hold the pattern.
  std::uint32_t local_graphs() const { return unbuilt_graphs + graphs_in(branch.segments); }
};

// Counts extensions in all shards, in two rounds of map and reduce. The threshold is divided among
// the shards in proportion to their graphs, and a frequent extension must reach its local threshold
// in at least one. The first round lists only the extensions that do. The second counts those that
// may still be frequent in the shards that did not list them.
class ShardCount {
 public:
  // The local threshold of a node that `graphs` graphs of this shard hold.
  using LocalNeed = std::function<std::uint64_t(const ShardNode&, std::uint32_t graphs)>;
  // Builds a node's rows if need be, and lists the extensions that reach its local threshold.
  using Map = std::function<std::span<const Candidate>(std::size_t node, const LocalNeed&, Worker&,
                                                       Arena&)>;
  using Need = std::function<std::uint64_t(const ShardNode&)>;
  using Build = std::function<Branch(std::size_t node, Worker&, Arena&)>;

  ShardCount(const MiningContext& context, const DistributedContext& distributed,
             const RuntimeOptions& runtime)
      : context_(context), distributed_(distributed), runtime_(runtime), arenas_(runtime.threads) {}

  // A collective over nodes of one size. Their candidates become the extensions that at least
  // `need(node)` graphs hold. `build` is for the nodes that `map` leaves unbuilt.
  void count(std::span<ShardNode> nodes, const Need& need, const Map& map, const Build& build = {});

  // Gives the nodes their rows, and counts nothing.
  void build(std::span<ShardNode> nodes, const Build& build) {
    for_each(nodes.size(), [&](std::size_t i, Worker& worker) {
      nodes[i].branch = build(i, worker, arenas_[worker.index()]);
    });
  }

  // Rows and hits stay until the memory is released to a mark from before them.
  std::vector<Arena::Mark> mark() const;
  void release(std::span<const Arena::Mark> marks);

  // Runs on the scheduler, and throws Cancelled if the run was stopped.
  void for_each(std::size_t count, const std::function<void(std::size_t, Worker&)>& body);
  const SchedulerStats& stats() const { return stats_; }

 private:
  void keep(ShardNode& node, std::span<const Candidate> candidates, Arena& arena) const;
  std::vector<std::vector<Candidate>> shortlist(std::span<const ShardNode> nodes, const Need& need,
                                                const LocalNeed& local_need);
  void count_missing(ShardNode& node, std::vector<Candidate> wanted, Worker& worker);

  const MiningContext& context_;
  DistributedContext distributed_;
  const RuntimeOptions& runtime_;
  std::vector<Arena> arenas_;  // By worker.
  SchedulerStats stats_;
};

}  // namespace lode::internal
