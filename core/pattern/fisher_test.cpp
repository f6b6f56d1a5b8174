#include "core/pattern/fisher_test.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace lode::internal {
namespace {

// Chances that differ by less are equal but for rounding.
constexpr long double kLogTolerance = 1e-9L;

// The first number from `first` to `last` for which the test holds, or else last + 1. The test must
// hold for all later ones too.
template <class Test>
std::int64_t first_where(std::int64_t first, std::int64_t last, const Test& test) {
  for (++last; first < last;) {
    const std::int64_t middle = first + (last - first) / 2;
    test(middle) ? last = middle : first = middle + 1;
  }
  return first;
}

}  // namespace

FisherTest::FisherTest(ClassCounts graphs, bool is_two_sided)
    : graphs_(graphs), is_two_sided_(is_two_sided), log_factorials_(graphs.total() + 1) {
  for (std::size_t i = 2; i < log_factorials_.size(); ++i) {
    log_factorials_[i] = log_factorials_[i - 1] + std::log(static_cast<long double>(i));
  }
}

long double FisherTest::log_chance(ClassCounts holders) const {
  return log_choose(graphs_.focus, holders.focus) + log_choose(graphs_.others, holders.others) -
         log_choose(graphs_.total(), holders.total());
}

// The chance of this table and of all that are further from the likeliest one. Their chances fall
// quickly, and each follows from the last.
long double FisherTest::log_tail(ClassCounts from, bool towards_focus) const {
  double gaining = towards_focus ? from.focus : from.others;
  double losing = towards_focus ? from.others : from.focus;
  const double gaining_size = towards_focus ? graphs_.focus : graphs_.others;
  const double losing_size = towards_focus ? graphs_.others : graphs_.focus;
  double sum = 0;
  for (double term = 1; term > sum * 1e-17; ++gaining, --losing) {
    sum += term;
    term *= (gaining_size - gaining) * losing / ((gaining + 1) * (losing_size - losing + 1));
  }
  return log_chance(from) + std::log(sum);
}

double FisherTest::log_p(ClassCounts holders) const {
  const auto total = static_cast<std::int64_t>(holders.total());
  const auto table = [&](std::int64_t focus) {
    return ClassCounts{static_cast<std::uint32_t>(focus),
                       static_cast<std::uint32_t>(total - focus)};
  };
  const std::int64_t least = std::max<std::int64_t>(0, total - graphs_.others);
  const std::int64_t most = std::min<std::int64_t>(total, graphs_.focus);
  const auto mode = static_cast<std::int64_t>((holders.total() + 1) * (graphs_.focus + 1ULL) /
                                              (graphs_.total() + 2));
  const std::int64_t seen = holders.focus;
  if (!is_two_sided_) {
    if (seen > mode) return static_cast<double>(log_tail(holders, true));
    return seen == least
               ? 0
               : std::log1p(-std::exp(static_cast<double>(log_tail(table(seen - 1), false))));
  }
  const long double chance = log_chance(holders);
  const auto is_unlikely = [&](std::int64_t focus) {
    return log_chance(table(focus)) <= chance + kLogTolerance;
  };
  if (is_unlikely(mode)) return 0;
  const std::int64_t low =
      seen < mode ? seen : first_where(least, mode, std::not_fn(is_unlikely)) - 1;
  const std::int64_t high = seen > mode ? seen : first_where(mode, most, is_unlikely);
  const auto share = [&](std::int64_t focus) {
    return focus < least || focus > most
               ? 0
               : std::exp(static_cast<double>(log_tail(table(focus), focus > mode) - chance));
  };
  return std::min(0.0, static_cast<double>(chance) + std::log(share(low) + share(high)));
}

double FisherTest::odds_ratio(ClassCounts holders) const {
  const double along = static_cast<double>(holders.focus) * (graphs_.others - holders.others);
  const double against = static_cast<double>(holders.others) * (graphs_.focus - holders.focus);
  return against > 0 ? along / against : along > 0 ? HUGE_VAL : std::nan("");
}

long double FisherTest::log_chance_of_all_in(std::uint64_t class_size,
                                             std::uint64_t holders) const {
  return log_choose(class_size, holders) - log_choose(graphs_.total(), holders);
}

double FisherTest::least_log_p(std::uint64_t holders) const {
  return static_cast<double>(
      log_chance_of_all_in(graphs_.focus, std::min<std::uint64_t>(holders, graphs_.focus)));
}

ClassCounts FisherTest::fewest_holders(double log_p) const {
  const long double reachable = log_p + kLogTolerance * (1 - log_p);
  const auto fewest = [&](std::uint32_t class_size) {
    return static_cast<std::uint32_t>(first_where(0, class_size, [&](std::int64_t holders) {
      return log_chance_of_all_in(class_size, static_cast<std::uint64_t>(holders)) <= reachable;
    }));
  };
  return {fewest(graphs_.focus), is_two_sided_ ? fewest(graphs_.others) : graphs_.others + 1};
}

}  // namespace lode::internal
