#include "core/counting/template_count.h"

#include <boost/math/distributions/normal.hpp>
#include <cmath>

#include "core/counting/exact/exact_count.h"
#include "core/counting/sampling/sample.h"

namespace lode::internal {
namespace {

// Templates get different random numbers, so that their errors are independent. Those do not depend
// on a template's place in its file.
std::uint64_t own_seed(const LinkMatrix& graph, std::uint64_t seed) {
  for (VertexId from = 0; from < graph.size(); ++from) {
    seed = mix_bits(seed + pack_pair(graph.label(from), graph.neighbours(from)));
  }
  return seed;
}

// Sampling has two stages. A pilot chooses the mixture and the number of draws, and is then
// dropped, because a sample that decides its own size gives too narrow an interval. Whenever
// sampling plans more work, an exact count gets its chance first.
class TemplateCount {
 public:
  TemplateCount(const CountContext& context, const Candidates& candidates, Work limit,
                Worker& worker, Copies& copies)
      : context_(context),
        query_(context.query),
        candidates_(candidates),
        steps_(plan_placement(candidates)),
        limit_(limit),
        worker_(worker),
        copies_(copies),
        deviations_(quantile(complement(boost::math::normal(), (1 - query_.confidence) / 2))) {}

  bool run() {
    if (query_.method != CountMethod::kSampling) {
      exact_.emplace(candidates_, steps_, copies_.automorphisms, query_, worker_);
      if (query_.method == CountMethod::kExact) {
        return exact_->run(kEndlessWork, context_.ranks, copies_);
      }
      constexpr Work kShortestPilot = 100'000;
      constexpr Work kLongestPilot = 2'000'000;
      exact_work_ =
          exact_->estimate_work(std::clamp(candidates_.work(), kShortestPilot, kLongestPilot));
      // One root may have nearly all the copies, so the work of listing them is judged after a
      // pilot.
      if ((exact_->is_counted() || exact_->share_of_listing() == 0) &&
          tries_exact(2 * static_cast<double>(candidates_.work()), exact_->is_counted())) {
        return true;
      }
    }
    Proposal first(*this, steps_[0].vertex);
    if (first.sampler.most_embeddings() == 0) return find_none();
    Sample pilot(first.sampler, 0, seed_, streams_++);
    if (const std::optional<bool> ending = run_pilot(pilot)) return *ending;
    return run_sample(pilot);
  }

 private:
  // With fewer effective draws, the variance is too often far off.
  static constexpr double kFewestForPlan = 24;
  static constexpr double kFewestForInterval = 200;

  // A sampler that starts from one vertex of the template.
  struct Proposal {
    Proposal(const TemplateCount& count, VertexId root)
        : steps(plan_placement(count.candidates_, root)),
          sampler(count.context_.network, steps, count.query_.tuning, count.worker_) {}

    std::vector<PlacementStep> steps;
    EmbeddingSampler sampler;
  };

  bool find_none() {
    copies_.set_exact(0);
    return true;
  }

  // Tries an exact count in place of so much sampling, if it is likely to fit or `is_forced`.
  bool tries_exact(double sampling_work, bool is_forced) {
    const Work budget = std::min(to_work(sampling_work), limit_) + context_.exact_allowance;
    if (!exact_ || budget < 2 * failed_budget_ || (exact_work_ > budget && !is_forced)) {
      return false;
    }
    if (exact_->run(budget + budget / 2, context_.ranks, copies_)) return true;
    failed_budget_ = budget;
    exact_work_ = std::max(exact_work_, 4 * budget);
    return false;
  }

  // Empty if sampling is to go on. Otherwise it is what run() returns.
  std::optional<bool> run_pilot(Sample& pilot) {
    constexpr double kFirstDraws = 256;
    constexpr double kLongPilot = 1e6;
    VertexSums by_vertex(context_.network, query_.by_vertex);
    for (double goal = kFirstDraws;; goal = 2 * pilot.draws()) {
      draw_up_to(goal, pilot, by_vertex);
      if (exact_) {
        exact_work_ =
            std::max(exact_work_, to_work(pilot.listing_work() * exact_->share_of_listing()));
      }
      if (pilot.effective_draws() >= kFewestForPlan) return std::nullopt;
      const bool sees_none = pilot.mean() == 0;
      if (sees_none && candidates_.graph().has_odd_cycle() && !context_.network.has_odd_cycle()) {
        return find_none();
      }
      // Copies that are hard to draw are often few enough to list.
      if (tries_exact(pilot.work(), sees_none && pilot.work() > kLongPilot)) return true;
      // The sample would need several times as many effective draws.
      if (to_work(8 * pilot.work()) > limit_) return false;
      if (to_work(2 * pilot.work()) > query_.tuning.patience) {
        copies_.is_given_up = true;
        return finish(pilot, by_vertex);
      }
    }
  }

  std::size_t best_mixture(const Sample& pilot) const {
    std::size_t best = 0;
    for (std::size_t i = 1; i < kGuidedShares.size() && !query_.by_vertex; ++i) {
      if (pilot.relative_variance(i) < pilot.relative_variance(best)) best = i;
    }
    return best;
  }

  // The variance can depend on the order of placing by a factor of a hundred. This spends a part of
  // the planned work on pilots from other roots, and returns one that promises to save half of it.
  std::optional<VertexId> find_better_root(double planned_work) {
    constexpr double kMostSearch = 2e9;
    const LinkMatrix& graph = candidates_.graph();
    std::optional<VertexId> best;
    double least_work = planned_work / 2;
    VertexSums unwanted(context_.network, false);
    for (VertexId root = 0; root < graph.size(); ++root) {
      if (root == steps_[0].vertex || graph.degree(root) < 2) continue;
      const Proposal proposal(*this, root);
      Sample pilot(proposal.sampler, 0, seed_, streams_++);
      do {
        pilot.draw_towards(1.5 * pilot.draws(), worker_, context_.ranks, unwanted);
      } while (pilot.work() < std::min(least_work, kMostSearch) / (2 * graph.size()));
      const double work = draws_needed(pilot, best_mixture(pilot)) * pilot.work() / pilot.draws();
      if (pilot.effective_draws() < kFewestForPlan || work >= least_work) continue;
      least_work = work;
      best = root;
    }
    return best;
  }

  // Starts afresh from a better root, if sampling is dear and there is one.
  std::optional<bool> run_from_better_root(double planned_work, Work work_of_sampler) {
    const double work_of_search = static_cast<double>(work_of_sampler) * candidates_.graph().size();
    if (has_searched_roots_ ||
        planned_work <
            static_cast<double>(query_.tuning.work_worth_other_roots) + 16 * work_of_search) {
      return std::nullopt;
    }
    has_searched_roots_ = true;
    const std::optional<VertexId> root = find_better_root(planned_work);
    if (!root) return std::nullopt;
    const Proposal proposal(*this, *root);
    Sample pilot(proposal.sampler, 0, seed_, streams_++);
    if (const std::optional<bool> ending = run_pilot(pilot)) return ending;
    return run_sample(pilot);
  }

  // A few hundred draws may all be alike, and yet miss a small spot that has many copies. So a
  // sample takes more, as long as they cost less than its preparation did.
  double cheap_draws(const EmbeddingSampler& sampler, double work_per_draw) const {
    constexpr double kEnough = 4096;
    return std::min(kEnough,
                    static_cast<double>(candidates_.work() + sampler.work()) / work_per_draw);
  }

  // An exact count or a search for a better root may take long, and shows nothing until it ends. So
  // a small part of the sample comes before them, and a stop there has more than the pilot to give.
  double work_of_head_start(double planned_work) const {
    constexpr double kShare = 1.0 / 32;
    constexpr double kLongest = 1e8;
    const Work other_work = exact_ ? std::min(exact_work_, limit_) : limit_;
    const double work = kShare * std::min(planned_work, static_cast<double>(other_work));
    return work < kLongest / 100 ? 0 : std::min(work, kLongest);
  }

  bool run_sample(const Sample& pilot) {
    Sample sample(pilot.sampler(), best_mixture(pilot), seed_, streams_++);
    const double work_per_draw = pilot.work() / pilot.draws();
    VertexSums by_vertex(context_.network, query_.by_vertex);
    double goal = std::max(draws_needed(pilot, sample.mixture()),
                           cheap_draws(pilot.sampler(), work_per_draw));
    draw_up_to(work_of_head_start(goal * work_per_draw) / work_per_draw, sample, by_vertex);
    for (;;) {
      const double work = (goal - sample.draws()) * work_per_draw;
      if (tries_exact(work, false)) return true;
      if (to_work(goal * work_per_draw) > limit_) return false;
      if (const auto ending = run_from_better_root(work, pilot.sampler().work())) return *ending;
      draw_up_to(goal, sample, by_vertex);
      if (is_precise(sample)) break;
      if (sample.effective_draws() < kFewestForPlan &&
          to_work(sample.work()) > query_.tuning.patience) {
        copies_.is_given_up = true;
        break;
      }
      goal = std::clamp(draws_needed(sample, sample.mixture()), 1.25 * goal, 3 * goal);
    }
    return finish(sample, by_vertex);
  }

  bool finish(const Sample& sample, VertexSums& by_vertex) {
    publish(sample);
    copies_.by_vertex = by_vertex.take(sample.draws() * copies_.automorphisms, context_.ranks);
    return true;
  }

  // Where a single draw can move the estimate by much of the error, larger ones are likely to exist
  // that have not been seen.
  double most_share() const { return query_.error / 6; }

  bool is_precise(const Sample& sample) const {
    return sample.effective_draws() >= kFewestForInterval &&
           sample.largest_share() <= most_share() &&
           deviations_ * sample.standard_error() <= query_.error * sample.mean();
  }

  double draws_needed(const Sample& sample, std::size_t mixture) const {
    constexpr double kMargin = 1.2;
    constexpr double kDrawsPerVertex = 16;
    const double variance = sample.relative_variance(mixture);
    const double precision = deviations_ / query_.error;
    const double for_largest =
        mixture == sample.mixture() ? sample.draws() * sample.largest_share() : 1;
    return kMargin * std::max({variance * precision * precision + 2 * precision,
                               kFewestForInterval * (1 + variance), for_largest / most_share(),
                               query_.by_vertex ? kDrawsPerVertex * context_.network.size() : 0});
  }

  void draw_up_to(double goal, Sample& sample, VertexSums& by_vertex) {
    context_.progress.planned = to_work(goal);
    while (sample.draws() < goal) {
      sample.draw_towards(goal, worker_, context_.ranks, by_vertex);
      // Until then, an earlier sample has the better estimate.
      if (to_work(sample.draws()) >= copies_.samples) publish(sample);
    }
  }

  void publish(const Sample& sample) {
    const double scale = 1 / copies_.automorphisms;
    const double margin = deviations_ * sample.standard_error();
    copies_.method = CountMethod::kSampling;
    copies_.samples = to_work(sample.draws());
    copies_.estimate = scale * sample.mean();
    copies_.standard_error.reset();
    copies_.interval.reset();
    if (sample.mean() == 0) {
      copies_.interval = {0, scale * sample.upper_bound(query_.confidence)};
    } else if (sample.effective_draws() >= kFewestForPlan) {
      copies_.standard_error = scale * sample.standard_error();
      copies_.interval = {scale * std::max(0.0, sample.mean() - margin),
                          scale * (sample.mean() + margin)};
    }
    context_.progress.samples = copies_.samples;
    context_.progress.error = copies_.standard_error ? margin / sample.mean() : 0;
  }

  const CountContext& context_;
  const CountQuery& query_;
  const Candidates& candidates_;
  std::vector<PlacementStep> steps_;
  std::uint64_t seed_ = own_seed(candidates_.graph(), query_.seed);
  std::uint64_t streams_ = 0;
  Work limit_;
  Worker& worker_;
  Copies& copies_;
  double deviations_;  // Half of the interval, in standard errors.
  std::optional<ExactCount> exact_;
  Work exact_work_ = 0;  // As estimated.
  Work failed_budget_ = 0;
  bool has_searched_roots_ = false;
};

}  // namespace

bool count_template(const CountContext& context, const PlainGraph& graph, Work limit,
                    Worker& worker, Copies& copies) {
  const LinkMatrix matrix(graph, context.network.directed());
  const Candidates candidates(context.network, matrix, worker);
  if (!candidates.are_too_few()) {
    return TemplateCount(context, candidates, limit, worker, copies).run();
  }
  copies.set_exact(0);
  return true;
}

}  // namespace lode::internal
