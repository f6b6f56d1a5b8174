// FSM-H: each rank holds a shard of the graphs, and a round counts the extensions of patterns of
// one size in all shards. Rows stay on their rank, and only extensions and counts are sent. A whole
// level's rows would not fit in memory, so a round takes a bounded batch of patterns, and that
// batch's descendants are searched before the next batch.

#include <algorithm>
#include <deque>
#include <optional>

#include "core/cluster/checkpoint/checkpoint.h"
#include "core/cluster/fsmh/shard_count.h"
#include "core/cluster/gather.h"
#include "core/cluster/load/cluster_reducer.h"
#include "core/cluster/miners.h"
#include "core/database/embeddings/listing.h"
#include "core/database/embeddings/row_path.h"
#include "core/database/embeddings/seeding.h"
#include "core/database/index/index.h"
#include "core/database/search/branching.h"
#include "core/database/search/closure.h"
#include "core/database/search/counting.h"
#include "core/database/search/leaf_sampling.h"
#include "core/database/search/search.h"
#include "core/mining/phases.h"
#include "core/pattern/extensions.h"

namespace lode::internal {
namespace {

class ShardSearch {
 public:
  ShardSearch(const DatabaseIndex& index, Reporter& reporter, const DistributedJob& job)
      : job_(job),
        reporter_(reporter),
        context_(index.context(job.query, job.database_tuning, job.runtime)),
        counter_(context_, job.distributed, job.runtime),
        paths_(job.runtime.threads),
        graphs_per_round_(job.distributed.options.tuning.graphs_per_round *
                          job.distributed.cluster.sum({job.runtime.threads})[0]) {
    if (job.distributed.options.checkpoint_folder.empty()) return;
    checkpoint_.emplace(job.input, job.query, index.types, job.distributed);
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
  using Build = ShardCount::Build;

  struct Child {
    const ShardNode* parent;
    std::size_t candidate;

    std::span<const Candidate> candidates() const {
      return std::span(parent->candidates).subspan(candidate);
    }
  };

  struct Batch {
    std::vector<Arena::Mark> marks;
    std::vector<ShardNode> nodes;
    std::vector<Child> children;
    std::size_t next_child = 0;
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
    const std::vector<LabelId> labels = root_labels(context_.types);
    for (std::span<const LabelId> rest = labels; !rest.empty();) {
      const auto part = take_round(rest, [&](LabelId label) { return occurrences[label]; });
      std::vector<ShardNode> nodes;
      for (const LabelId label : part) {
        nodes.push_back({Pattern(context_.types, label), occurrences[label]});
      }
      sweep(std::move(nodes), [&](std::size_t i, Worker& worker, Arena& arena) {
        return seed_branch(context_, worker, part[i], arena);
      });
    }
  }

  void sweep_from(std::span<const Checkpoint::Saved> saved) {
    while (!saved.empty()) {
      const auto part =
          take_round(saved, [](const Checkpoint::Saved& pattern) { return pattern.support; });
      std::vector<ShardNode> nodes;
      for (const auto& [code, support] : part) {
        nodes.push_back({pattern_of(code, context_.types), support});
      }
      sweep(std::move(nodes), [&](std::size_t i, Worker& worker, Arena& arena) {
        return paths_[worker.index()].branch_of(context_, worker, part[i].code, arena);
      });
    }
  }

  // Cuts as many patterns from the front as one round may hold.
  template <class Item, class Support>
  std::span<const Item> take_round(std::span<const Item>& items, const Support& support) const {
    const std::size_t most =
        std::min(items.size(), job_.distributed.options.tuning.patterns_per_round);
    std::size_t count = 0;
    for (std::uint64_t graphs = 0; count < most && graphs <= graphs_per_round_;) {
      graphs += support(items[count++]);
    }
    return std::exchange(items, items.subspan(count)).first(count);
  }

  // Searches the descendants of `nodes`. The nodes themselves are not reported.
  void sweep(std::vector<ShardNode> nodes, const Build& build) {
    std::deque<Batch> stack;
    open(stack.emplace_back(Batch{counter_.mark(), std::move(nodes)}), build);
    while (!stack.empty()) {
      auto waiting = std::span<const Child>(stack.back().children).subspan(stack.back().next_child);
      if (waiting.empty()) {
        counter_.release(stack.back().marks);
        stack.pop_back();
        continue;
      }
      const auto children =
          take_round(waiting, [](const Child& child) { return child.candidates()[0].support; });
      stack.back().next_child += children.size();
      enter(stack.emplace_back(Batch{counter_.mark()}), children);
    }
  }

  void enter(Batch& batch, std::span<const Child> children) {
    for (const Child& child : children) {
      const Candidate& candidate = child.candidates()[0];
      batch.nodes.push_back({child.parent->pattern, candidate.support});
      batch.nodes.back().pattern.push(candidate.extension.edge);
    }
    const std::uint32_t edges = batch.nodes[0].pattern.edge_count();
    const Build build = [&](std::size_t i, Worker& worker, Arena& arena) {
      return child_branch(context_, worker, batch.nodes[i].pattern,
                          children[i].parent->branch.segments, children[i].candidates(), arena);
    };
    if (edges < deepest_) {
      open(batch, build, context_.reports_from_rows() ? std::span<const Child>() : children);
    } else if (context_.reports_from_rows()) {
      counter_.build(batch.nodes, build);
    }
    report(batch.nodes, children);
    reached_ = std::max(reached_, edges);
    found_ += children.size();
    job_.distributed.phase_stats.level(edges).frequent += children.size();
  }

  // Whether a sample proves that no extension of the node reaches the local threshold. If so, its
  // rows are not built unless the second round needs them.
  bool lists_nothing(ShardNode& node, const Child& child, const ShardCount::LocalNeed& local_need,
                     Worker& worker) const {
    const std::span<const Segment> parent = child.parent->branch.segments;
    std::uint32_t graphs = 0;
    for (const std::span<Hit> hits : std::span(child.candidates()[0].hits, parent.size())) {
      graphs += static_cast<std::uint32_t>(hits.size());
    }
    const std::uint64_t need = local_need(node, graphs);
    if (graphs == 0 || !may_prove_leaf(context_, parent, graphs, need)) return false;

    // The candidates are copied, because what the sample shows holds in this shard alone.
    const std::span<Candidate> here = worker.arena().copy(child.candidates());
    here[0].support = graphs;
    if (!proves_leaf(context_, worker, node.pattern, parent, here, need)) return false;
    node.unbuilt_graphs = graphs;
    return true;
  }

  // Counts the extensions of a batch. If `tried` is given, it names each node's parent, and each
  // node is first tested by lists_nothing().
  void open(Batch& batch, const Build& build, std::span<const Child> tried = {}) {
    const std::uint64_t min_support = reporter_.min_support();
    counter_.count(
        batch.nodes, [&](const ShardNode&) { return min_support; },
        [&](std::size_t i, const ShardCount::LocalNeed& local_need, Worker& worker, Arena& arena) {
          ShardNode& node = batch.nodes[i];
          if (!tried.empty() && lists_nothing(node, tried[i], local_need, worker)) {
            return std::span<Candidate>();
          }
          node.branch = build(i, worker, arena);
          return find_candidates(context_, worker, node.pattern, node.branch,
                                 local_need(node, node.local_graphs()));
        },
        build);
    for (const ShardNode& node : batch.nodes) {
      for (std::size_t i = 0; i < node.candidates.size(); ++i) {
        if (node.candidates[i].minimal) batch.children.push_back({&node, i});
      }
    }
  }

  std::vector<bool> find_subsumed(std::span<const ShardNode> nodes) {
    std::vector<bool> is_subsumed(nodes.size());
    if (job_.query.selection == Selection::kAll) return is_subsumed;
    const auto need = [&](const ShardNode& node) {
      return job_.query.subsuming_support(node.support);
    };
    std::vector<ShardNode> doubtful;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      is_subsumed[i] = std::ranges::any_of(nodes[i].candidates, [&](const Candidate& candidate) {
        return candidate.support >= need(nodes[i]);
      });
      if (!is_subsumed[i]) doubtful.push_back(nodes[i]);
    }
    if (doubtful.empty()) return is_subsumed;
    counter_.count(
        doubtful, need,
        [&](std::size_t i, const ShardCount::LocalNeed& local_need, Worker& worker, Arena&) {
          ShardNode& node = doubtful[i];
          return find_any_extensions(context_, worker, node.pattern, node.branch.segments,
                                     local_need(node, node.local_graphs()));
        });
    for (std::size_t i = 0, next = 0; i < nodes.size(); ++i) {
      is_subsumed[i] = is_subsumed[i] || !doubtful[next++].candidates.empty();
    }
    return is_subsumed;
  }

  void report(std::span<const ShardNode> nodes, std::span<const Child> children) {
    const std::vector<bool> is_subsumed = find_subsumed(nodes);
    const PhaseStats::Entry entry(job_.distributed.phase_stats, nodes[0].pattern.edge_count(),
                                  Phase::kReport);
    std::vector<std::vector<GraphId>> occurrences(nodes.size());
    std::vector<Embeddings> embeddings(nodes.size());
    if (job_.query.occurrences || job_.query.embeddings > 0) {
      counter_.for_each(nodes.size(), [&](std::size_t i, Worker& worker) {
        if (is_subsumed[i]) return;
        if (job_.query.occurrences) {
          list_occurrences(children[i].parent->branch.segments, children[i].candidates()[0],
                           occurrences[i]);
        }
        embeddings[i] =
            list_embeddings(context_, worker, nodes[i].pattern, nodes[i].branch.segments);
      });
      join_at_root(occurrences, job_.distributed.cluster);
      join_at_root(embeddings, job_.distributed.cluster);
    }
    const auto found = [&](std::size_t i) {
      return FoundPattern{nodes[i].pattern, nodes[i].support, occurrences[i], true, embeddings[i]};
    };
    counter_.for_each(nodes.size(), [&](std::size_t i, Worker& worker) {
      std::ranges::sort(occurrences[i]);
      sort_embeddings(embeddings[i], nodes[i].pattern.vertex_count(), 0);
      if (!is_subsumed[i]) reporter_.report(worker, found(i));
    });
    for (std::size_t i = 0; checkpoint_ && i < nodes.size(); ++i) {
      checkpoint_->add(found(i), !is_subsumed[i]);
    }
  }

  const DistributedJob& job_;
  Reporter& reporter_;
  MiningContext context_;
  ShardCount counter_;
  std::vector<RowPath> paths_;  // By worker.
  std::uint64_t graphs_per_round_;
  std::optional<Checkpoint> checkpoint_;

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
                               [&](auto& lists) { join_at_root(lists, cluster); });
      },
      [&](const DatabaseIndex& index) { return ShardSearch(index, reporter, job).run(); });
  run.instruction_set = Kernels().instruction_set();
  return run;
}

}  // namespace lode::internal
