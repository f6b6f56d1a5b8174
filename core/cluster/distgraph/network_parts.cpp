// DistGraph: each group of ranks holds one part of the network, and a halo of external vertices
// around it. Every part bounds a candidate's support from its own vertices, and a round sums those
// bounds for a whole batch of candidates in one collective. Many candidates are decided by the
// bounds alone, so their images are never sent. After each level, the halo is expanded only where a
// frequent pattern reaches it, which keeps a part far smaller than the network.

#include <numeric>
#include <optional>

#include "core/cluster/checkpoint/checkpoint.h"
#include "core/cluster/distgraph/distributed_support.h"
#include "core/cluster/distgraph/reach.h"
#include "core/cluster/load/cluster_reducer.h"
#include "core/cluster/miners.h"
#include "core/cluster/shared_levels.h"
#include "core/mining/phases.h"
#include "core/pattern/extensions.h"
#include "core/pattern/minimality.h"

namespace lode::internal {
namespace {

class PartSearch : public SharedLevels {
 public:
  PartSearch(Network& network, Reporter& reporter, const DistributedJob& job)
      : SharedLevels({network, job.query, reporter, job.progress, job.runtime, job.network_tuning},
                     job.distributed),
        halo_(network, job.input, job.distributed.cluster, job.network_tuning),
        arenas_(job.runtime.threads) {
    if (!distributed_.options.checkpoint_folder.empty()) {
      checkpoint_.emplace(job.input, job.query, network.types, distributed_,
                          parallel_of(job.runtime));
    }
    refresh_label_sizes();
  }

 protected:
  std::uint32_t resume(Level& level) override {
    if (!checkpoint_ || checkpoint_->levels() == 0) return 0;
    checkpoint_->replay(job_.reporter);
    if (checkpoint_->levels() >= job_.query.max_edges) return checkpoint_->levels();
    MinimalityTest test;
    checkpoint_->read_last_level([&](std::span<const Checkpoint::Saved> patterns) {
      for (const auto& [code, support] : patterns) {
        level.add({code, test.orbits(pattern_of(code, job_.network.types), [] {}), {}, support});
      }
    });
    // A checkpoint does not hold the halo. It is regrown, one hop at a time, until it covers what
    // the saved patterns reach.
    do {
      for_each(level.size(), [&](std::size_t i, Worker& worker) {
        if (!halo_.groups().takes(i)) return;
        const Pattern pattern = pattern_of(level[i].code, job_.network.types);
        const std::vector<VertexSet> domains =
            full_domains(pattern, level[i].orbit_of, job_.network, worker.arena());
        mark_reach({job_.network, pattern, level[i].orbit_of, domains, 0, job_.tuning}, halo_,
                   reached_);
      });
    } while (expand_halo());
    return checkpoint_->levels();
  }

  std::vector<NetworkCandidate> generate_candidates(std::size_t first, std::size_t count) override {
    const PhaseStats::Entry entry = measure(Phase::kPropose);
    Packer own;
    for (const NetworkCandidate& candidate : own_candidates(first, count)) {
      pack_candidate(candidate, own);
    }
    std::vector<NetworkCandidate> candidates;
    for (const Bytes& bytes : distributed_.cluster.all_gather(own.take())) {
      for (Unpacker message(bytes); !message.done();) {
        candidates.push_back(unpack_candidate(message));
      }
    }
    return candidates;
  }

  SupportResults evaluate(std::vector<NetworkCandidate>& all) override {
    std::span<const NetworkCandidate> candidates = all;
    const DistributionTuning& tuning = distributed_.options.tuning;
    SupportResults results;
    while (!candidates.empty()) {
      std::vector<DistributedSupport> evaluations;
      for (std::uint64_t bytes = 0;
           evaluations.size() < std::min(candidates.size(), tuning.patterns_per_round) &&
           bytes / threads_ <= tuning.domain_bytes_per_round;) {
        const DistributedSupport& evaluation = evaluations.emplace_back(
            job_, halo_, candidates[evaluations.size()], distributed_.options.bounds);
        for (const VertexId vertex : evaluation.problem(0).first_vertices()) {
          bytes += label_sizes_[evaluation.pattern().label(vertex)] / 4;
        }
      }
      evaluate_in_rounds(evaluations, candidates);
      std::ranges::move(keep_frequent(evaluations, candidates), std::back_inserter(results));
      for (Arena& arena : arenas_) arena.release({});
      job_.progress.candidates_left -= evaluations.size();
      candidates = candidates.subspan(evaluations.size());
    }
    return results;
  }

  bool lists_embeddings_of(std::size_t pattern) const override {
    return halo_.groups().takes(pattern);
  }

  VertexId id_of(LabelId label, LocalVertex local) const override {
    return halo_.id_of(label, local);
  }

  void publish(Level& level, std::uint32_t level_edges) override {
    const PhaseStats::Entry entry(distributed_.phase_stats, level_edges, Phase::kReport);
    LevelSearch::publish(level, level_edges);
    if (!checkpoint_) return;
    for (std::size_t i = 0; i < level.size(); ++i) {
      checkpoint_->add(found(pattern_of(level[i].code, job_.network.types), level[i].support,
                             level[i].embeddings),
                       !level[i].is_subsumed);
    }
    checkpoint_->finish_levels(level_edges);
  }

  void prepare_children() override {
    const PhaseStats::Entry entry = measure(Phase::kExpand);
    expand_halo();
  }

 private:
  void refresh_label_sizes() {
    const std::vector<LocalVertex>& label_sizes = job_.network.label_sizes;
    label_sizes_.assign(label_sizes.begin(), label_sizes.end());
    label_sizes_.push_back(job_.runtime.threads);
    label_sizes_ = distributed_.cluster.sum(std::move(label_sizes_));
    threads_ = label_sizes_.back();
    reached_arena_.release({});
    reached_.clear();
    for (const LocalVertex count : label_sizes) reached_.emplace_back(count, false, reached_arena_);
  }

  bool expand_halo() {
    const Groups& groups = halo_.groups();
    Packer own;
    for (std::size_t label = 0; groups.size(groups.own()) > 1 && label < reached_.size(); ++label) {
      StoredDomain(reached_[label]).pack(own);
    }
    for (const Bytes& bytes : groups.exchange_in_group(own.take(), distributed_.cluster)) {
      Unpacker message(bytes);
      for (std::size_t label = 0; !message.done(); ++label) {
        StoredDomain(message).add_to(reached_.at(label));
      }
    }
    const bool changed = halo_.expand(reached_, job_.query.min_support, parallel_of(job_.runtime));
    refresh_label_sizes();
    return changed;
  }

  void restrict_to_inherited(const NetworkCandidate& candidate, std::span<const VertexSet> domains,
                             const DistributedSupport& evaluation) const {
    const std::vector<VertexId> vertices = evaluation.problem(0).first_vertices();
    for (const NetworkCandidate::Bound& bound : candidate.bounds) {
      const StoredDomain* const domain = below().domain(bound.domain);
      if (domain == nullptr) continue;
      domain->restrict(domains[bound.orbit],
                       halo_.owned(evaluation.pattern().label(vertices[bound.orbit])));
    }
  }

  template <class Step>
  void step_own(std::span<DistributedSupport> evaluations, std::span<const std::size_t> chosen,
                const Step& step) {
    const PhaseStats::Entry entry = measure(Phase::kCount);
    std::vector<std::size_t> own;
    std::ranges::copy_if(chosen, std::back_inserter(own),
                         [&](std::size_t i) { return halo_.groups().takes(i); });
    for_each(own.size(),
             [&](std::size_t i, Worker& worker) { step(evaluations[own[i]], own[i], worker); });
  }

  void evaluate_in_rounds(std::span<DistributedSupport> evaluations,
                          std::span<const NetworkCandidate> candidates) {
    LevelStats& level_stats = distributed_.phase_stats.level(edges());
    level_stats.candidates += evaluations.size();
    level_stats.external_vertices = halo_.external_vertices();
    std::vector<std::size_t> open(evaluations.size());
    std::iota(open.begin(), open.end(), 0);
    step_own(evaluations, open, [&](DistributedSupport& evaluation, std::size_t i, Worker& worker) {
      Arena& arena = arenas_[worker.index()];
      std::vector<VertexSet> domains =
          full_domains(evaluation.pattern(), candidates[i].orbit_of, job_.network, arena);
      restrict_to_inherited(candidates[i], domains, evaluation);
      evaluation.begin(std::move(domains), arena, worker);
    });
    if (distributed_.options.bounds != Bounds::kNone) {
      open = prune_locally(evaluations);
      level_stats.by_local_pruning += evaluations.size() - open.size();
    }
    for (bool is_first = true;; is_first = false) {
      sum_bounds(evaluations, open);
      std::erase_if(open, [&](std::size_t i) {
        return record_outcome(evaluations[i], is_first, level_stats);
      });
      if (open.empty()) return;
      if (std::ranges::any_of(evaluations, &DistributedSupport::wants_images)) {
        send_images_to_owners(evaluations);
      } else {
        step_own(evaluations, open,
                 [](DistributedSupport& evaluation, std::size_t, Worker& worker) {
                   evaluation.advance(worker);
                 });
      }
    }
  }

  // Returns the candidates that are left. Only those need their counts to be sent.
  std::vector<std::size_t> prune_locally(std::span<DistributedSupport> evaluations) {
    const PhaseStats::Entry entry = measure(Phase::kReduce);
    std::vector<bool> verdicts;
    for (const DistributedSupport& evaluation : evaluations) {
      evaluation.add_local_verdicts(verdicts);
    }
    // A sum has room for three counts of parts.
    constexpr std::uint64_t kCountBits = 21;
    std::vector<std::uint64_t> sums(verdicts.size() / 3 + 1);
    for (std::size_t i = 0; i < verdicts.size(); ++i) {
      if (verdicts[i]) sums[i / 3] += std::uint64_t{1} << (i % 3 * kCountBits);
    }
    sums = distributed_.cluster.sum(std::move(sums));
    for (std::size_t i = 0; i < verdicts.size(); ++i) {
      verdicts[i] =
          (sums[i / 3] >> (i % 3 * kCountBits) & low_bits<std::uint64_t>(kCountBits)) != 0;
    }
    std::vector<std::size_t> open;
    auto next = verdicts.cbegin();
    for (std::size_t i = 0; i < evaluations.size(); ++i) {
      if (!evaluations[i].prune_locally(next)) open.push_back(i);
    }
    return open;
  }

  void sum_bounds(std::span<DistributedSupport> evaluations, std::span<const std::size_t> open) {
    const PhaseStats::Entry entry = measure(Phase::kReduce);
    std::vector<std::uint64_t> counts;
    for (const std::size_t i : open) evaluations[i].add_counts(counts);
    counts = distributed_.cluster.sum(std::move(counts));
    std::span<const std::uint64_t> sums = counts;
    for (const std::size_t i : open) evaluations[i].take_sums(sums);
  }

  // Counts how the candidate was decided. Returns false if it is still undecided.
  bool record_outcome(const DistributedSupport& evaluation, bool is_first_round,
                      LevelStats& level_stats) const {
    if (evaluation.state() == DistributedSupport::State::kOpen) return false;
    const Bounds bounds = distributed_.options.bounds;
    if (evaluation.state() == DistributedSupport::State::kFrequent) {
      ++level_stats.frequent;
      ++(evaluation.has_sent_images() || bounds != Bounds::kBoth ? level_stats.by_exact_count
                                                                 : level_stats.by_lower_bound);
    } else if (evaluation.has_sent_images() || bounds == Bounds::kNone) {
      ++level_stats.by_exact_count;
    } else {
      ++(is_first_round ? level_stats.by_first_round : level_stats.by_upper_bound);
    }
    return true;
  }

  void send_images_to_owners(std::span<DistributedSupport> evaluations) {
    const PhaseStats::Entry entry = measure(Phase::kImages);
    const Groups& groups = halo_.groups();
    std::vector<Bytes> outgoing(distributed_.cluster.size());
    std::vector<Packer> by_group(groups.count());
    for (std::size_t i = 0; i < evaluations.size(); ++i) {
      if (!evaluations[i].wants_images()) continue;
      evaluations[i].send_images(i, by_group);
      for (unsigned group = 0; group < groups.count(); ++group) {
        outgoing[groups.rank_for(group, i)] += by_group[group].take();
      }
    }
    for (const Bytes& bytes : distributed_.cluster.exchange(std::move(outgoing))) {
      for (Unpacker message(bytes); !message.done();) {
        evaluations[message.wide()].receive_images(message);
      }
    }
  }

  SupportResults keep_frequent(std::span<DistributedSupport> evaluations,
                               std::span<const NetworkCandidate> candidates) {
    SupportResults results(evaluations.size());
    std::vector<std::size_t> growing;
    for (std::size_t i = 0; i < evaluations.size(); ++i) {
      if (evaluations[i].state() != DistributedSupport::State::kFrequent) continue;
      results[i] = {evaluations[i].support(), {}};
      if (may_grow(candidates[i])) growing.push_back(i);
    }
    step_own(evaluations, growing,
             [&](const DistributedSupport& evaluation, std::size_t i, Worker&) {
               mark_reach(evaluation.problem(0), halo_, reached_);
               if (job_.runtime.is_short_of_memory()) return;
               const std::span<const VertexSet> domains = evaluation.widen_to_owned_images();
               restrict_to_inherited(candidates[i], domains, evaluation);
               results[i]->domains = {domains.begin(), domains.end()};
             });

    const PhaseStats::Entry entry = measure(Phase::kReduce);
    const Groups& groups = halo_.groups();
    Packer own;
    for (const std::size_t i : growing) {
      if (groups.size(groups.own()) > 1 && groups.takes(i)) {
        pack_domains(results[i]->domains, own << i);
      }
    }
    for (const Bytes& bytes : groups.exchange_in_group(own.take(), distributed_.cluster)) {
      for (Unpacker message(bytes); !message.done();) {
        SupportResult& result = results.at(message.wide()).value();
        result.domains = unpack_domains(message);
      }
    }
    return results;
  }

  Halo halo_;
  std::optional<Checkpoint> checkpoint_;
  std::vector<Arena> arenas_;  // By worker, for the evaluations.
  Arena reached_arena_;
  std::vector<VertexSet> reached_;  // By label: the externals that this level's patterns use.
  // These two are summed over all ranks, so that every rank chooses the same batches.
  std::vector<std::uint64_t> label_sizes_;
  std::uint64_t threads_ = 1;
};

}  // namespace

RunStats mine_network_in_parts(const DistributedJob& job) {
  Reporter reporter(job.query, job.sink, job.progress, job.runtime);
  const NetworkPart& part = job.input.part;
  Cluster& cluster = job.distributed.cluster;
  const bool is_leader = Groups(cluster, part.parts).is_leader();
  const auto build_index = [&] {
    const PhaseStats::Entry entry(job.distributed.phase_stats, 0, Phase::kIndex);
    Network network =
        index_network(job.input.loaded.graphs, job.query.min_support, job.network_tuning,
                      parallel_of(job.runtime), ClusterReducer(cluster, is_leader), part.owned);
    if (job.query.embeddings > 0) {
      record_input_ids(network, job.input.loaded.graphs, std::span(part.ids).first(part.owned));
    }
    return network;
  };
  const auto join = [&](std::vector<Embeddings>& lists) {
    if (!is_leader) lists.assign(lists.size(), {});
    join_at_root(lists, cluster);
  };
  return run_miner(
      job.query, reporter, build_index,
      [&](const Network& network) { report_label_counts(network, job.query, reporter, join); },
      [&](Network& network) { return PartSearch(network, reporter, job).run(); });
}

}  // namespace lode::internal
