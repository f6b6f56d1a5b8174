#include "core/counting/template_count.h"

#include <boost/math/distributions/normal.hpp>
#include <cmath>

#include "core/counting/exact/exact_count.h"
#include "core/counting/sampling/sample.h"

namespace lode::internal {
namespace {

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
      if (query_.method == CountMethod::kExact)
        return exact_->run(kEndlessWork, context_.ranks, copies_);
      constexpr Work kShortestPilot = 100'000;
      constexpr Work kLongestPilot = 2'000'000;
      exact_work_ =
          exact_->estimate_work(std::clamp(candidates_.work(), kShortestPilot, kLongestPilot));
      if (tries_exact(2 * static_cast<double>(candidates_.work()), false)) return true;
    }
    const EmbeddingSampler sampler(context_.network, steps_, query_.tuning, worker_);
    if (sampler.most_embeddings() == 0) return find_none();
    Sample pilot(sampler, 0, query_.seed, 0);
    if (const std::optional<bool> ending = run_pilot(pilot)) return *ending;
    std::size_t best = 0;
    for (std::size_t i = 1; i < kGuidedShares.size() && !query_.by_vertex; ++i) {
      if (pilot.relative_variance(i) < pilot.relative_variance(best)) best = i;
    }
    Sample sample(sampler, best, query_.seed, 1);
    return run_sample(sample, draws_needed(pilot, best), pilot.work() / pilot.draws());
  }

 private:
  // With fewer effective draws, the variance is too often far off.
  static constexpr double kFewestForPlan = 24;
  static constexpr double kFewestForInterval = 200;

  bool find_none() {
    copies_.set_exact(0);
    return true;
  }

  // Tries an exact count in place of so much sampling, if it is likely to fit or `is_forced`.
  bool tries_exact(double sampling_work, bool is_forced) {
    const Work budget = std::min(to_work(1.5 * sampling_work), limit_) + context_.exact_allowance;
    if (!exact_ || budget < 2 * failed_budget_ || (exact_work_ > budget && !is_forced))
      return false;
    if (exact_->run(budget + budget / 4, context_.ranks, copies_)) return true;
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
      if (pilot.effective_draws() >= kFewestForPlan) return std::nullopt;
      const bool sees_none = pilot.mean() == 0;
      if (sees_none && candidates_.graph().has_odd_cycle() && !context_.network.has_odd_cycle()) {
        return find_none();
      }
      // Copies that are hard to draw are often few enough to list.
      if (tries_exact(pilot.work(), pilot.work() > kLongPilot)) return true;
      // The sample would need several times as many effective draws.
      if (to_work(8 * pilot.work()) > limit_) return false;
      if (to_work(2 * pilot.work()) > query_.tuning.patience) {
        copies_.is_given_up = true;
        copies_.by_vertex = by_vertex.take(pilot.draws() * copies_.automorphisms, context_.ranks);
        return true;
      }
    }
  }

  bool run_sample(Sample& sample, double goal, double work_per_draw) {
    VertexSums by_vertex(context_.network, query_.by_vertex);
    for (;;) {
      const double work = (goal - sample.draws()) * work_per_draw;
      if (tries_exact(work, false)) return true;
      if (to_work(goal * work_per_draw) > limit_) return false;
      draw_up_to(goal, sample, by_vertex);
      if (is_precise(sample)) break;
      if (sample.effective_draws() < kFewestForPlan &&
          to_work(sample.work()) > query_.tuning.patience) {
        copies_.is_given_up = true;
        break;
      }
      goal = std::clamp(draws_needed(sample, sample.mixture()), 1.25 * goal, 3 * goal);
    }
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
      // Until then, the pilot's estimate is the better one.
      if (sample.draws() >= std::min(goal, static_cast<double>(copies_.samples))) publish(sample);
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
  Work limit_;
  Worker& worker_;
  Copies& copies_;
  double deviations_;  // Half of the interval, in standard errors.
  std::optional<ExactCount> exact_;
  Work exact_work_ = 0;  // As estimated.
  Work failed_budget_ = 0;
};

}  // namespace

bool count_template(const CountContext& context, const PlainGraph& graph, Work limit,
                    Worker& worker, Copies& copies) {
  const LinkMatrix matrix(graph, context.network.directed());
  const Candidates candidates(context.network, matrix, worker);
  if (!candidates.are_too_few())
    return TemplateCount(context, candidates, limit, worker, copies).run();
  copies.set_exact(0);
  return true;
}

}  // namespace lode::internal
