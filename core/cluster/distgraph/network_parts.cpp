// DistGraph: each group of ranks holds one part of the network and its halo. The candidates of a
// level go through rounds together, each of which ends in one sum of their bounds over the parts.

#include <numeric>
#include <optional>

#include "core/cluster/checkpoint/checkpoint.h"
#include "core/cluster/distgraph/reach.h"
#include "core/cluster/distgraph/trial.h"
#include "core/cluster/load/cluster_census.h"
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
      checkpoint_.emplace(job.input, job.query, network.types, distributed_);
    }
    take_stock();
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
    // The halo grows by one step at a time, until it is what these patterns would have left.
    do {
      for_each(level.size(), [&](std::size_t i, Worker& worker) {
        if (!halo_.groups().takes(i)) return;
        const Pattern pattern = pattern_of(level[i].code, job_.network.types);
        const std::vector<MemberSet> domains =
            full_domains(pattern, level[i].orbit_of, worker.arena());
        mark_reach({job_.network, pattern, level[i].orbit_of, domains, 0, job_.tuning}, halo_,
                   reached_);
      });
    } while (expand_halo());
    return checkpoint_->levels();
  }

  Findings judge(std::span<const Proposal> proposals) override {
    const DistributionTuning& tuning = distributed_.options.tuning;
    Findings findings;
    while (!proposals.empty()) {
      std::vector<Trial> trials;
      for (std::uint64_t bytes = 0;
           trials.size() < std::min(proposals.size(), tuning.patterns_per_round) &&
           bytes / threads_ <= tuning.domain_bytes_per_round;) {
        const Trial& trial =
            trials.emplace_back(job_, halo_, proposals[trials.size()], distributed_.options.bounds);
        for (const VertexId vertex : trial.problem(0).first_vertices()) {
          bytes += members_[trial.pattern().label(vertex)] / 4;
        }
      }
      settle_trials(trials, proposals);
      std::ranges::move(keep_frequent(trials, proposals), std::back_inserter(findings));
      for (Arena& arena : arenas_) arena.release({});
      job_.progress.candidates_left -= trials.size();
      proposals = proposals.subspan(trials.size());
    }
    return findings;
  }

  bool lists_embeddings_of(std::size_t pattern) const override {
    return halo_.groups().takes(pattern);
  }

  VertexId id_of(LabelId label, Member member) const override { return halo_.id_of(label, member); }

  void publish(Level& level, std::uint32_t level_edges) override {
    const PhaseStats::Entry entry(distributed_.phase_stats, level_edges, Phase::kReport);
    LevelSearch::publish(level, level_edges);
    if (!checkpoint_) return;
    for (std::size_t i = 0; i < level.size(); ++i) {
      checkpoint_->add(found(pattern_of(level[i].code, job_.network.types), level[i].support,
                             level[i].embeddings),
                       !level[i].is_eclipsed);
    }
    checkpoint_->finish_levels(level_edges);
  }

  void prepare_children() override {
    const PhaseStats::Entry entry = book(Phase::kExpand);
    expand_halo();
  }

 private:
  void take_stock() {
    const std::vector<Member>& members = job_.network.members;
    members_.assign(members.begin(), members.end());
    members_.push_back(job_.runtime.threads);
    members_ = distributed_.cluster.sum(std::move(members_));
    threads_ = members_.back();
    reached_arena_.release({});
    reached_.clear();
    for (const Member count : members) reached_.emplace_back(count, false, reached_arena_);
  }

  bool expand_halo() {
    const Groups& groups = halo_.groups();
    Packer own;
    for (std::size_t label = 0; groups.size(groups.own()) > 1 && label < reached_.size(); ++label) {
      StoredDomain(reached_[label]).pack(own);
    }
    for (const Bytes& bytes : groups.tell_colleagues(own.take(), distributed_.cluster)) {
      Unpacker message(bytes);
      for (std::size_t label = 0; !message.done(); ++label) {
        StoredDomain(message).add_to(reached_.at(label));
      }
    }
    const bool changed = halo_.expand(reached_, job_.query.min_support, parallel_of(job_.runtime));
    take_stock();
    return changed;
  }

  void restrict_to_inherited(const Proposal& proposal, std::span<const MemberSet> domains,
                             const Trial& trial) const {
    const std::vector<VertexId> vertices = trial.problem(0).first_vertices();
    for (const Proposal::Bound& bound : proposal.bounds) {
      const StoredDomain* const domain = below().domain(bound.domain);
      if (domain == nullptr) continue;
      domain->restrict(domains[bound.orbit],
                       halo_.owned(trial.pattern().label(vertices[bound.orbit])));
    }
  }

  template <class Step>
  void step_own(std::span<Trial> trials, std::span<const std::size_t> chosen, const Step& step) {
    const PhaseStats::Entry entry = book(Phase::kCount);
    std::vector<std::size_t> own;
    std::ranges::copy_if(chosen, std::back_inserter(own),
                         [&](std::size_t i) { return halo_.groups().takes(i); });
    for_each(own.size(),
             [&](std::size_t i, Worker& worker) { step(trials[own[i]], own[i], worker); });
  }

  void settle_trials(std::span<Trial> trials, std::span<const Proposal> proposals) {
    LevelStats& figures = distributed_.phase_stats.level(edges());
    figures.candidates += trials.size();
    figures.external_vertices = halo_.external_vertices();
    std::vector<std::size_t> open(trials.size());
    std::iota(open.begin(), open.end(), 0);
    step_own(trials, open, [&](Trial& trial, std::size_t i, Worker& worker) {
      Arena& arena = arenas_[worker.index()];
      std::vector<MemberSet> domains = full_domains(trial.pattern(), proposals[i].orbit_of, arena);
      restrict_to_inherited(proposals[i], domains, trial);
      trial.begin(std::move(domains), arena, worker);
    });
    for (bool is_first = true;; is_first = false) {
      sum_bounds(trials, open);
      std::erase_if(open,
                    [&](std::size_t i) { return book_outcome(trials[i], is_first, figures); });
      if (open.empty()) return;
      if (std::ranges::any_of(trials, &Trial::wants_images)) {
        send_images_to_owners(trials);
      } else {
        step_own(trials, open,
                 [](Trial& trial, std::size_t, Worker& worker) { trial.advance(worker); });
      }
    }
  }

  void sum_bounds(std::span<Trial> trials, std::span<const std::size_t> open) {
    const PhaseStats::Entry entry = book(Phase::kReduce);
    std::vector<std::uint64_t> counts;
    for (const std::size_t i : open) trials[i].add_counts(counts);
    counts = distributed_.cluster.sum(std::move(counts));
    std::span<const std::uint64_t> sums = counts;
    for (const std::size_t i : open) trials[i].take_sums(sums);
  }

  // False if the trial is still open.
  bool book_outcome(const Trial& trial, bool is_first_round, LevelStats& figures) const {
    if (trial.state() == Trial::State::kOpen) return false;
    const Bounds bounds = distributed_.options.bounds;
    if (trial.state() == Trial::State::kFrequent) {
      ++figures.frequent;
      ++(trial.has_sent_images() || bounds != Bounds::kBoth ? figures.by_exact_count
                                                            : figures.by_lower_bound);
    } else if (trial.has_sent_images() || bounds == Bounds::kNone) {
      ++figures.by_exact_count;
    } else {
      ++(is_first_round ? figures.by_first_round : figures.by_upper_bound);
    }
    return true;
  }

  void send_images_to_owners(std::span<Trial> trials) {
    const PhaseStats::Entry entry = book(Phase::kImages);
    const Groups& groups = halo_.groups();
    std::vector<Bytes> letters(distributed_.cluster.size());
    std::vector<Packer> by_group(groups.count());
    for (std::size_t i = 0; i < trials.size(); ++i) {
      if (!trials[i].wants_images()) continue;
      trials[i].send_images(i, by_group);
      for (unsigned group = 0; group < groups.count(); ++group) {
        letters[groups.rank_for(group, i)] += by_group[group].take();
      }
    }
    for (const Bytes& bytes : distributed_.cluster.exchange(std::move(letters))) {
      for (Unpacker message(bytes); !message.done();) {
        trials[message.wide()].receive_images(message);
      }
    }
  }

  Findings keep_frequent(std::span<Trial> trials, std::span<const Proposal> proposals) {
    Findings findings(trials.size());
    std::vector<std::size_t> growing;
    for (std::size_t i = 0; i < trials.size(); ++i) {
      if (trials[i].state() != Trial::State::kFrequent) continue;
      findings[i] = {trials[i].support(), {}};
      if (may_grow(proposals[i])) growing.push_back(i);
    }
    step_own(trials, growing, [&](const Trial& trial, std::size_t i, Worker&) {
      mark_reach(trial.problem(0), halo_, reached_);
      if (job_.runtime.is_short_of_memory()) return;
      const std::span<const MemberSet> domains = trial.widen_to_owned_images();
      restrict_to_inherited(proposals[i], domains, trial);
      findings[i]->domains = {domains.begin(), domains.end()};
    });

    const PhaseStats::Entry entry = book(Phase::kReduce);
    const Groups& groups = halo_.groups();
    Packer own;
    for (const std::size_t i : growing) {
      if (groups.size(groups.own()) > 1 && groups.takes(i)) {
        pack_domains(findings[i]->domains, own << i);
      }
    }
    for (const Bytes& bytes : groups.tell_colleagues(own.take(), distributed_.cluster)) {
      for (Unpacker message(bytes); !message.done();) {
        Finding& finding = findings.at(message.wide()).value();
        finding.domains = unpack_domains(message);
      }
    }
    return findings;
  }

  Halo halo_;
  std::optional<Checkpoint> checkpoint_;
  std::vector<Arena> arenas_;  // By worker, for the trials.
  Arena reached_arena_;
  std::vector<MemberSet> reached_;  // By label: the externals that this level's patterns use.
  // Over all ranks, so that each cuts the same rounds.
  std::vector<std::uint64_t> members_;
  std::uint64_t threads_ = 1;
};

}  // namespace

RunStats mine_network_in_parts(const DistributedJob& job) {
  Reporter reporter(job.query, job.sink, job.progress, job.runtime.threads);
  const NetworkPart& part = job.input.part;
  Cluster& cluster = job.distributed.cluster;
  const bool is_leader = Groups(cluster, part.partition.parts()).is_leader();
  const auto build_index = [&] {
    const PhaseStats::Entry entry(job.distributed.phase_stats, 0, Phase::kIndex);
    Network network =
        index_network(job.input.loaded.graphs, job.query.min_support, job.network_tuning,
                      parallel_of(job.runtime), ClusterCensus(cluster, is_leader), part.owned);
    if (job.query.embeddings > 0) {
      name_members(network, job.input.loaded.graphs, std::span(part.ids).first(part.owned));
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
