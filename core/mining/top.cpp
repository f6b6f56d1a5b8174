#include "core/mining/top.h"

#include <algorithm>

#include "core/pattern/spelling.h"

namespace lode::internal {

class BestPatterns::HoldingLane : public Lane {
 public:
  explicit HoldingLane(BestPatterns& owner) : owner_(owner) {}
  bool add(const FoundPattern& found) override {
    owner_.hold(found);
    return false;
  }

 private:
  BestPatterns& owner_;
};

std::unique_ptr<PatternSink::Lane> BestPatterns::open_lane() {
  return std::make_unique<HoldingLane>(*this);
}

void BestPatterns::hold(const FoundPattern& found) {
  const Pattern& pattern = found.pattern;
  const Merit merit =
      classes_.ranks_by_p
          ? merit_of_p(classes_.split->test.log_p(classes_.split->count(found.graphs)))
          : found.support;
  const Score score = score_of(merit, pattern.edge_count());
  if (merit < least_ || merit >= reported_ || score < top_.least_score()) return;
  Held held{score,
            found.support,
            pattern.label(0),
            {pattern.edges().begin(), pattern.edges().end()},
            {found.graphs.begin(), found.graphs.end()},
            {found.embeddings.begin(), found.embeddings.end()}};
  const std::lock_guard lock(mutex_);
  if (!types_) types_ = pattern.types();
  held_.push_back(std::move(held));
  if (held_.size() < next_sweep_) return;
  drop_unwanted();
  next_sweep_ = std::max(next_sweep_, 2 * held_.size());
}

void BestPatterns::drop_unwanted() {
  std::erase_if(held_,
                [least = top_.least_score()](const Held& held) { return held.score < least; });
}

Pattern BestPatterns::pattern_of(const Held& held) const {
  Pattern pattern(types_.value(), held.root_label);  // NOLINT(bugprone-unchecked-optional-access)
  for (const CodeEdge& edge : held.code) pattern.push(edge);
  return pattern;
}

std::uint64_t BestPatterns::report(std::uint64_t most, const GraphSet& graphs, Reporter& reporter,
                                   const Parallel& parallel) {
  drop_unwanted();
  std::ranges::sort(held_, std::greater<>(), &Held::score);
  if (most > 0 && held_.size() > most) {
    const Score last = held_[most - 1].score;
    const std::span equals(std::ranges::lower_bound(held_, last, std::greater<>(), &Held::score),
                           std::ranges::upper_bound(held_, last, std::greater<>(), &Held::score));
    parallel.for_each(equals.size(), [&](std::size_t i) {
      equals[i].spelling =
          canonical_spelling(pattern_of(equals[i]), graphs, [&] { parallel.check_stop(); });
    });
    std::ranges::sort(equals, {}, &Held::spelling);
  }
  held_.resize(std::min<std::uint64_t>(held_.size(), most));
  for (const Held& held : held_) {
    reporter.report({pattern_of(held), held.support, held.graphs, true, held.embeddings});
  }
  reporter.flush();
  return held_.size();
}

}  // namespace lode::internal
