#include "core/mining/reporter.h"

#include "core/pattern/fragment.h"

namespace lode::internal {

ClassNeeds Reporter::find_class_needs(std::uint32_t edges) const {
  const ClassQuery& classes = query_.classes;
  double log_p = std::min(classes.most_log_p, classes.hopeless_log_p);
  if (classes.ranks_by_p && progress_->top != nullptr) {
    log_p = std::min(log_p, log_p_of(top_threshold(edges)));
  }
  return {classes.least_focus,
          log_p < 0 ? classes.split->test.fewest_holders(log_p) : ClassCounts{}};
}

std::optional<Merit> Reporter::merit_by_class(ClassCounts holders, std::uint64_t support,
                                              std::uint32_t edges) const {
  const ClassQuery& classes = query_.classes;
  if (holders.focus < classes.least_focus || holders.others > classes.most_others ||
      holders.total() < classes.least_total) {
    return std::nullopt;
  }
  if (classes.most_log_p == 0 && !classes.ranks_by_p) return support;
  constexpr double kRounding = 1e-12;
  const double log_p = classes.split->test.log_p(holders);
  if (log_p > classes.most_log_p + kRounding) return std::nullopt;
  if (!classes.ranks_by_p) return support;
  const Merit merit = merit_of_p(log_p);
  const bool is_too_weak =
      merit < query_.reported_support ||
      (progress_->top != nullptr && score_of(merit, edges) < progress_->top->least_score());
  return is_too_weak ? std::nullopt : std::optional(merit);
}

bool Reporter::selects(unsigned lane, const FoundPattern& found) {
  const std::uint32_t edges = found.pattern.edge_count();
  if (query_.containing != nullptr && !query_.containing->is_in(found.pattern)) return false;
  std::optional<Merit> merit = found.support;
  if (const ClassSplit* const split = query_.classes.split) {
    const ClassCounts holders = found.graphs.empty() ? found.classes : split->count(found.graphs);
    if (progress_->testable != nullptr) {
      progress_->testable->add(lane, holders.total());
      return false;
    }
    merit = merit_by_class(holders, found.support, edges);
  }
  if (!merit || *merit < query_.reported_support) return false;
  const Score score = score_of(*merit, edges);
  if (progress_->is_reported && progress_->is_reported(score)) return false;
  if (progress_->top != nullptr) progress_->top->offer(score);
  return true;
}

}  // namespace lode::internal
