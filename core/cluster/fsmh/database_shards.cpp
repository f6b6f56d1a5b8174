// FSM-H: each rank holds a shard of the graphs, and a round counts the extensions of many patterns
// in all shards. Rows stay on their rank, and only extensions and counts are sent. A whole level's
// rows would not fit in memory, so a round takes the deepest waiting patterns, of whatever sizes,
// until it is full.

#include <algorithm>
#include <memory>

#include "core/cluster/checkpoint/checkpoint.h"
#include "core/cluster/fsmh/shard_step.h"
#include "core/cluster/gather.h"
#include "core/cluster/load/cluster_reducer.h"
#include "core/cluster/miners.h"
#include "core/database/embeddings/listing.h"
#include "core/database/embeddings/row_path.h"
#include "core/database/embeddings/seeding.h"
#include "core/database/index/index.h"
#include "core/database/search/counting.h"
#include "core/database/search/search.h"
#include "core/mining/phases.h"
#include "core/pattern/extensions.h"

namespace lode::internal {
namespace {

// A graph's position starts each record of `width` numbers.
void number_as_in_input(std::vector<std::uint32_t>& list, std::size_t width,
                        const LocalInput& input) {
  for (std::size_t i = 0; i < list.size(); i += width) list[i] = input.graph_ids[list[i]];
}

// A collective. A small round stays in the caches, but the more ranks there are, the longer each
// waits for the slowest at its end.
std::uint64_t bytes_per_round(const DistributedJob& job) {
  constexpr std::uint64_t kManyRanks = 4;
  Cluster& cluster = job.distributed.cluster;
  const std::uint64_t ranks = std::min<std::uint64_t>(cluster.size(), kManyRanks);
  return job.distributed.options.tuning.row_bytes_per_round * ranks * ranks *
         cluster.sum({job.runtime.threads})[0];
}

class ShardSearch {
 public:
  ShardSearch(const DatabaseIndex& index, Reporter& reporter, const DistributedJob& job)
      : job_(job),
        reporter_(reporter),
        context_(index.context(job.query, job.database_tuning, job.runtime)),
        counter_(context_, job.distributed),
        paths_(job.runtime.threads),
        bytes_per_round_(bytes_per_round(job)) {
    if (job.distributed.options.checkpoint_folder.empty()) return;
    checkpoint_ = std::make_unique<Checkpoint>(job.input, job.query, index.types, job.distributed,
                                               parallel_of(job.runtime));
    context_.keeps_whole_rows = true;
  }

  SchedulerStats run() try {
    if (checkpoint_) {
      sweep_by_levels();
    } else {
      sweep_from_vertices();
    }
    return counter_.stats();
  } catch (const Cancelled&) {
    SchedulerStats stats = counter_.stats();
    stats.complete = false;
    return stats;
  }

 private:
  // A child of an opened node, or with kItself a node that a sweep starts from.
  struct Waiting {
    static constexpr std::size_t kItself = SIZE_MAX;

    std::shared_ptr<ShardNode> node;
    std::size_t candidate = kItself;
  };

  // A checkpoint needs whole levels. So each sweep stops at some depth, and the next one rebuilds
  // the rows of the last saved level. Once the levels shrink, sweeps go deeper, to rebuild less
  // often.
  void sweep_by_levels() {
    checkpoint_->replay(reporter_);
    std::uint64_t widest = 0;
    for (std::uint32_t step = 1; checkpoint_->levels() < job_.query.max_edges;) {
      const std::uint32_t saved = checkpoint_->levels();
      deepest_ = saved + std::min(step, job_.query.max_edges - saved);
      reached_ = saved;
      found_ = 0;
      if (saved == 0) {
        sweep_from_vertices();
      } else {
        checkpoint_->read_last_level(
            [&](std::span<const Checkpoint::Saved> block) { sweep_from(block); });
      }
      if (found_ == 0) return;
      checkpoint_->finish_levels(std::min(deepest_, reached_ + 1));
      job_.progress.edges_reached = checkpoint_->levels() + 1;
      if (found_ < widest) step *= 2;
      widest = std::max(widest, found_);
    }
  }

  void sweep_from_vertices() {
    std::vector<std::uint64_t> occurrences;
    for (const auto& graphs : graphs_by_label(job_.input.loaded.graphs)) {
      occurrences.push_back(graphs.size());
    }
    occurrences = job_.distributed.cluster.sum(std::move(occurrences));
    for (const LabelId label : root_labels(context_.types)) {
      waiting_.push_back(
          {std::make_shared<ShardNode>(Pattern(context_.types, label), occurrences[label])});
    }
    sweep([&](ShardNode& node, Worker& worker) {
      return seed_branch(context_, worker, node.pattern.label(0), node.arena);
    });
  }

  void sweep_from(std::span<const Checkpoint::Saved> saved) {
    for (const auto& [code, support] : saved) {
      waiting_.push_back({std::make_shared<ShardNode>(pattern_of(code, context_.types), support)});
    }
    sweep([&](ShardNode& node, Worker& worker) {
      return paths_[worker.index()].branch_of(context_, worker, node.pattern.edges(), node.arena);
    });
  }

  // Searches the descendants of the waiting nodes, which are not reported themselves.
  void sweep(const ShardStep::Seed& seed) {
    while (!waiting_.empty()) {
      std::vector<std::shared_ptr<ShardNode>> nodes = take_round();
      ShardStep(context_, counter_).open(nodes, agreed_min_support(nodes), deepest_, seed);
      report(nodes);
      for (; !nodes.empty(); nodes.pop_back()) {
        const std::shared_ptr<ShardNode>& node = nodes.back();
        if (!node->branch.is_borrowed) node->parent.reset();
        for (std::size_t i = 0; i < node->promising; ++i) {
          if (node->candidates[i].minimal) waiting_.push_back({node, i});
        }
      }
    }
  }

  // A collective. In a search for the top K, the root's threshold can be higher than the others',
  // as only the root learns the supports of single vertices.
  std::uint64_t agreed_min_support(ShardNodes nodes) {
    if (job_.progress.top == nullptr) return job_.query.min_support;
    std::uint32_t fewest_edges = UINT32_MAX;
    for (const auto& node : nodes) {
      fewest_edges = std::min(fewest_edges, node->pattern.edge_count());
    }
    Cluster& cluster = job_.distributed.cluster;
    return cluster.sum({cluster.is_root() ? reporter_.min_support(fewest_edges + 1) : 0})[0];
  }

  std::vector<std::shared_ptr<ShardNode>> take_round() {
    // These are guesses: for each graph of a node without a parent, and for a node without rows.
    constexpr std::uint64_t kSeedBytes = 512;
    constexpr std::uint64_t kNodeBytes = 2048;
    const std::size_t most = job_.distributed.options.tuning.patterns_per_round;
    std::vector<std::shared_ptr<ShardNode>> nodes;
    for (std::uint64_t bytes = 0;
         !waiting_.empty() && nodes.size() < most && bytes <= bytes_per_round_;
         waiting_.pop_back()) {
      auto& [node, position] = waiting_.back();
      if (position == Waiting::kItself) {
        bytes += node->support * kSeedBytes;
        nodes.push_back(std::move(node));
      } else {
        const Candidate& candidate = node->candidates[position];
        ShardNode& child =
            *nodes.emplace_back(std::make_shared<ShardNode>(node->pattern, candidate.support));
        child.pattern.push(candidate.extension.edge);
        bytes += kNodeBytes + node->bytes / node->support * child.support;
        child.parent = std::move(node);
        child.position = position;
      }
    }
    return nodes;
  }

  void report(ShardNodes round) {
    PhaseStats& phase_stats = job_.distributed.phase_stats;
    std::vector<const ShardNode*> nodes;
    for (const std::shared_ptr<ShardNode>& node : round) {
      if (!node->parent) continue;
      nodes.push_back(node.get());
      reached_ = std::max(reached_, node->pattern.edge_count());
      ++phase_stats.level(node->pattern.edge_count()).frequent;
    }
    if (nodes.empty()) return;
    found_ += nodes.size();
    const PhaseStats::Entry entry(phase_stats, nodes[0]->pattern.edge_count(), Phase::kReport);
    std::vector<std::vector<GraphId>> occurrences(nodes.size());
    std::vector<Embeddings> embeddings(nodes.size());
    if (job_.query.occurrences || job_.query.embeddings > 0) {
      counter_.for_each(nodes.size(), [&](std::size_t i, Worker& worker) {
        const ShardNode& node = *nodes[i];
        if (node.is_subsumed) return;
        if (job_.query.occurrences) {
          list_occurrences(node.parent->branch.segments, node.from_here()[0], occurrences[i]);
        }
        embeddings[i] = list_embeddings(context_, worker, node.pattern, node.branch.segments);
        number_as_in_input(occurrences[i], 1, job_.input);
        number_as_in_input(embeddings[i], node.pattern.vertex_count() + 1, job_.input);
      });
      join_at_root(occurrences, job_.distributed.cluster);
      join_at_root(embeddings, job_.distributed.cluster);
    }
    const auto found = [&](std::size_t i) {
      return FoundPattern{nodes[i]->pattern, nodes[i]->support, occurrences[i], true,
                          embeddings[i]};
    };
    counter_.for_each(nodes.size(), [&](std::size_t i, Worker& worker) {
      std::ranges::sort(occurrences[i]);
      sort_embeddings(embeddings[i], nodes[i]->pattern.vertex_count(), 0);
      if (!nodes[i]->is_subsumed) reporter_.report(worker, found(i));
    });
    for (std::size_t i = 0; checkpoint_ && i < nodes.size(); ++i) {
      checkpoint_->add(found(i), !nodes[i]->is_subsumed);
    }
  }

  const DistributedJob& job_;
  Reporter& reporter_;
  MiningContext context_;
  ShardCount counter_;
  std::vector<RowPath> paths_;  // By worker.
  std::uint64_t bytes_per_round_;
  std::unique_ptr<Checkpoint> checkpoint_;
  std::vector<Waiting> waiting_;  // The last is searched first.

  // For the current sweep: its depth limit, the depth that it has reached, and the number of
  // patterns that it has found.
  std::uint32_t deepest_ = job_.query.max_edges;
  std::uint32_t reached_ = 0;
  std::uint64_t found_ = 0;
};

}  // namespace

RunStats mine_database_in_shards(const DistributedJob& job) {
  Cluster& cluster = job.distributed.cluster;
  const GraphSet& graphs = job.input.loaded.graphs;
  Reporter reporter(job.query, job.sink, job.progress, job.runtime);
  RunStats run = run_miner(
      job.query, reporter,
      [&] {
        const PhaseStats::Entry entry(job.distributed.phase_stats, 0, Phase::kIndex);
        return index_database(graphs, job.query, job.database_tuning, parallel_of(job.runtime),
                              ClusterReducer(cluster, true));
      },
      [&](const DatabaseIndex& index) {
        report_frequent_labels(graphs, index.types, job.query, reporter,
                               [&](auto& lists, std::size_t width) {
                                 for (auto& list : lists) {
                                   number_as_in_input(list, width, job.input);
                                 }
                                 join_at_root(lists, cluster);
                               });
      },
      [&](const DatabaseIndex& index) { return ShardSearch(index, reporter, job).run(); });
  run.instruction_set = Kernels().instruction_set();
  return run;
}

}  // namespace lode::internal
