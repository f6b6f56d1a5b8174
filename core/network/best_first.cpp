// Candidates wait in a queue under an upper bound of their support. The first is worked on only
// until its support is known, or its bound has fallen behind the next one's, so a hard pattern
// costs nothing unless it is a contender. When the first has an exact support, no other can beat
// it, and it is reported. A candidate is made when the last of its sub-patterns has been reported,
// and starts from the domains of them all.

#include "core/network/best_first.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/network/support/embeddings.h"
#include "core/network/support/support.h"
#include "core/pattern/spelling.h"
#include "runtime/scheduler/each_item.h"

namespace lode::internal {
namespace {

struct Contender {
  NetworkCandidate candidate;  // A single vertex has no code.
  LabelId root_label = 0;
  std::uint64_t bound = 0;
  bool is_exact = false;
  std::vector<StoredDomain> domains;  // As the last try has left them.
  std::string spelling;               // Only where ties are to be broken.

  std::uint32_t edges() const { return static_cast<std::uint32_t>(candidate.code.size()); }
  Score score() const { return score_of(bound, edges()); }
};

bool comes_later(const Contender& a, const Contender& b) {
  return a.score() != b.score() ? a.score() < b.score() : a.spelling > b.spelling;
}

class BestFirst {
 public:
  BestFirst(const NetworkJob& job, const GraphSet& graphs, const TopQuery& top,
            std::uint64_t& least_support)
      : job_(job),
        network_(job.network),
        graphs_(graphs),
        top_(top),
        known_(top.k, top.has_ties ? UINT64_MAX : 0),
        least_support_(least_support) {}

  SchedulerStats run() try {
    add_smallest_patterns();
    while (!queue_.empty() && is_wanted(queue_.front())) {
      queue_.front().is_exact ? report_first() : narrow_first();
    }
    return stats_;
  } catch (const Cancelled&) {
    stats_.complete = false;
    return stats_;
  }

 private:
  bool is_wanted(const Contender& contender) const {
    return reported_ < top_.k || (top_.has_ties && contender.bound == least_support_);
  }
  std::uint64_t threshold(std::uint32_t edges) const {
    return std::max(job_.query.min_support, known_.threshold(edges));
  }

  Pattern pattern_of(const Contender& contender) const {
    return contender.edges() == 0 ? Pattern(network_.types, contender.root_label)
                                  : internal::pattern_of(contender.candidate.code, network_.types);
  }

  void for_each(std::size_t count, const std::function<void(std::size_t, Worker&)>& body) {
    stats_.append(run_each_item(count, body, job_.runtime));
    if (!stats_.complete) throw Cancelled();
  }

  void note_support(const Contender& contender) {
    if (contender.edges() >= job_.query.min_edges) known_.offer(contender.score());
  }

  void spell(Contender& contender, const Worker& worker) const {
    if (top_.has_ties) return;
    contender.spelling =
        canonical_spelling(pattern_of(contender), graphs_, [&] { worker.check_cancelled(); });
  }

  void push(Contender contender) {
    if (contender.bound < threshold(contender.edges())) return;
    queue_.push_back(std::move(contender));
    std::ranges::push_heap(queue_, comes_later);
  }

  Contender pop() {
    std::ranges::pop_heap(queue_, comes_later);
    Contender first = std::move(queue_.back());
    queue_.pop_back();
    return first;
  }

  void add_smallest_patterns() {
    std::vector<Contender> all;
    for (LabelId label = 0; job_.query.min_edges == 0 && label < network_.label_counts.size();
         ++label) {
      all.push_back({{}, label, network_.label_counts[label], true});
    }
    for (NetworkCandidate& candidate : single_edge_candidates(network_, job_.query)) {
      const std::uint64_t support = network_.support(candidate.code[0].type);
      all.push_back({std::move(candidate), 0, support, true});
    }
    for (const Contender& contender : all) note_support(contender);
    std::erase_if(all, [&](const Contender& contender) {
      return contender.bound < threshold(contender.edges());
    });
    for_each(all.size(), [&](std::size_t i, Worker& worker) { spell(all[i], worker); });
    for (Contender& contender : all) push(std::move(contender));
  }

  // Works on as many of the first candidates as the threads can share.
  void narrow_first() {
    std::vector<Contender> batch;
    while (!queue_.empty() && !queue_.front().is_exact &&
           batch.size() + 1 < std::size_t{2} * job_.runtime.threads) {
      batch.push_back(pop());
    }
    // Going a little further than the next one requires saves taking a candidate up again and
    // again.
    constexpr std::uint64_t kMarginDivisor = 16;
    const std::uint64_t next = queue_.empty() ? 0 : queue_.front().bound;
    for_each(batch.size(), [&](std::size_t i, Worker& worker) {
      narrow(batch[i], std::max(threshold(batch[i].edges()), next - next / kMarginDivisor), worker);
    });
    for (Contender& contender : batch) {
      if (contender.is_exact) note_support(contender);
      push(std::move(contender));
    }
  }

  // Finds the support, or proves that it is below `floor`.
  void narrow(Contender& contender, std::uint64_t floor, Worker& worker) const {
    if (contender.bound < floor) return;
    const NetworkCandidate& candidate = contender.candidate;
    const Pattern pattern = pattern_of(contender);
    const std::vector<VertexSet> domains =
        inherited_domains(candidate, pattern, reported_patterns_, network_, worker.arena());
    for (std::size_t i = 0; i < contender.domains.size(); ++i) {
      contender.domains[i].restrict(domains[i]);
    }
    const auto support = find_support(
        {network_, pattern, candidate.orbit_of, domains, floor, job_.tuning,
         contender.domains.empty() && inherits_all_domains(candidate, reported_patterns_)},
        contender.bound, worker);
    contender.is_exact = support.has_value();
    contender.bound = support.value_or(floor - 1);
    for (const VertexSet& domain : domains) {
      contender.bound = std::min(contender.bound, domain.count());
    }
    contender.domains.clear();
    if (!job_.runtime.is_short_of_memory()) contender.domains = {domains.begin(), domains.end()};
  }

  Embeddings embeddings_of(const Pattern& pattern, Worker& worker) const {
    const std::uint32_t most = job_.query.embeddings;
    if (most == 0) return {};
    Embeddings embeddings =
        pattern.edge_count() == 0
            ? list_embeddings(network_, pattern.label(0), most)
            : list_embeddings(
                  network_, pattern, most,
                  [&](LabelId label, LocalVertex local) { return network_.ids[label][local]; },
                  job_.tuning, worker);
    sort_embeddings(embeddings, pattern.vertex_count(), 1 + leading_vertex(pattern), most);
    return embeddings;
  }

  // Patterns of one score cannot be parts of each other, so they are reported together.
  void report_first() {
    std::vector<Contender> batch;
    const Score score = queue_.front().score();
    while (!queue_.empty() && queue_.front().is_exact && queue_.front().score() == score &&
           is_wanted(queue_.front())) {
      if (batch.emplace_back(pop()).edges() < job_.query.min_edges) continue;
      least_support_ = support_of(score);
      if (++reported_ > top_.k && reported_ - top_.k == top_.most_ties() && top_.on_flood) {
        top_.on_flood(least_support_);
      }
    }
    for_each(batch.size(), [&](std::size_t i, Worker& worker) {
      const Pattern pattern = pattern_of(batch[i]);
      job_.reporter.report(worker,
                           {pattern, batch[i].bound, {}, true, embeddings_of(pattern, worker)});
    });
    job_.reporter.flush();
    const std::uint32_t edges = batch[0].edges();
    if (edges > 0 && edges < job_.query.max_edges && support_of(score) >= threshold(edges + 1)) {
      add_candidates(std::move(batch));
    }
  }

  void add_candidates(std::vector<Contender> parts) {
    const std::size_t first = reported_patterns_.size();
    for (Contender& part : parts) {
      reported_profiles_.add(pattern_of(part));
      reported_patterns_.add({std::move(part.candidate.code), std::move(part.candidate.orbit_of),
                              std::move(part.domains), part.bound});
    }
    std::vector<std::vector<Contender>> families(parts.size());
    for_each(parts.size(), [&](std::size_t i, Worker& worker) {
      for (NetworkCandidate& candidate : completed_candidates(
               first + i, reported_patterns_, reported_profiles_, network_, job_.query, worker)) {
        spell(families[i].emplace_back(Contender{std::move(candidate), 0, parts[i].bound}), worker);
      }
    });
    for (std::vector<Contender>& family : families) {
      for (Contender& contender : family) push(std::move(contender));
    }
  }

  const NetworkJob& job_;
  const Network& network_;
  const GraphSet& graphs_;
  const TopQuery& top_;
  TopSupports known_;  // Of the patterns whose supports are exact.
  std::uint64_t& least_support_;
  std::uint64_t reported_ = 0;
  Level reported_patterns_;
  DegreeProfiles reported_profiles_;
  std::vector<Contender> queue_;  // A heap.
  SchedulerStats stats_;
};

}  // namespace

SchedulerStats search_best_first(const NetworkJob& job, const GraphSet& graphs, const TopQuery& top,
                                 std::uint64_t& least_support) {
  return BestFirst(job, graphs, top, least_support).run();
}

}  // namespace lode::internal
