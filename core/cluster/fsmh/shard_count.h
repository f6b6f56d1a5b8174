#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "core/cluster/distributed_context.h"
#include "core/database/mining_context.h"

namespace lode::internal {

// The count of one pattern's extensions in all shards. The fields up to `need` are the question.
struct ShardQuestion {
  Pattern* pattern = nullptr;
  std::uint64_t support = 0;  // In all shards. It may be too high, but not too low.
  std::uint64_t need = 0;
  bool is_rigid = false;

  // What this shard has found in the first round.
  std::uint32_t local_graphs = 0;
  std::uint64_t bytes = 0;           // Of the rows and hits. Then of all shards.
  ExtensionMask mask{0, false};      // Then of all shards.
  std::vector<CodeEdge> safe_edges;  // Then those that all shards have listed.
  // Those that reach the local threshold. In the end, the frequent ones with their whole supports,
  // in which all ranks agree but for the hits and the columns.
  std::vector<Candidate> candidates;

  // The threshold, scaled by this shard's share of the pattern's graphs and rounded up. Neither
  // factor exceeds 32 bits, so the product cannot overflow.
  std::uint64_t local_need() const {
    return std::max<std::uint64_t>(
        1, (std::min(need, support + 1) * local_graphs + support - 1) / support);
  }
};

// Counts extensions in all shards, in two rounds of map and reduce. A frequent extension must reach
// its local threshold in at least one shard. The first round lists only the extensions that do, and
// the second counts those that may still be frequent in the shards that did not list them.
class ShardCount {
 public:
  // Fills in what the shard finds in the first round.
  using List = std::function<void(std::size_t question, Worker&)>;
  // Replaces the question's candidates by one for each of `wanted`, with its count in this shard.
  // For one that this shard has not listed, `support` is the least count that could still make it
  // frequent, and a lower one may be given as 0.
  using Complete =
      std::function<void(std::size_t question, std::vector<Candidate> wanted, Worker&)>;

  ShardCount(const MiningContext& context, const DistributedContext& distributed)
      : context_(context), distributed_(distributed) {}

  // A collective. If it `judges`, the extensions are rightmost ones, and are tested for minimality.
  void count(std::span<ShardQuestion> questions, bool judges, const List& list,
             const Complete& complete);

  // Runs on the scheduler, and throws Cancelled if the run was stopped.
  void for_each(std::size_t count, const std::function<void(std::size_t, Worker&)>& body);
  const SchedulerStats& stats() const { return stats_; }

 private:
  std::vector<Bytes> shortlist(std::span<ShardQuestion> questions, std::vector<Bytes> lists,
                               bool judges);
  Bytes merge_lists(ShardQuestion& question, std::span<const std::string_view> lists, bool judges,
                    const Worker& worker) const;
  void add_up(std::span<ShardQuestion> questions);

  const MiningContext& context_;
  DistributedContext distributed_;
  SchedulerStats stats_;
};

}  // namespace lode::internal
