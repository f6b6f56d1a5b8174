#include "core/api/src/mining/classes.h"

#include <fmt/format.h>
#include <charconv>
#include <cmath>

#include "core/base/words.h"

namespace lode::internal {
namespace {

std::string list_classes(const GraphSet& graphs) {
  constexpr std::uint32_t kMostListed = 12;
  std::vector<std::string> names;
  for (std::uint32_t id = 0; id < std::min(graphs.classes.size(), kMostListed); ++id) {
    names.push_back(fmt::format(
        "{} ({})", quoted_excerpt(graphs.classes.text(id)),
        counted(static_cast<std::uint64_t>(std::ranges::count(graphs.class_of, id)), "graph")));
  }
  if (graphs.classes.size() > kMostListed) {
    names.push_back(fmt::format("{} more", graphs.classes.size() - kMostListed));
  }
  return fmt::to_string(fmt::join(names, ", "));
}

// Readers take 1 and 1.0 for one class, so the focus may be spelled either way.
std::optional<std::uint32_t> find_class(const GraphSet& graphs, std::string_view name) {
  const auto value_of = [](std::string_view text) {
    if (text.starts_with('+')) text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
    return error == std::errc() && end == text.end() ? value : std::nan("");
  };
  std::optional<std::uint32_t> found = graphs.classes.find(name);
  for (std::uint32_t id = 0; !found && id < graphs.classes.size(); ++id) {
    if (value_of(graphs.classes.text(id)) == value_of(name)) found = id;
  }
  return found;
}

std::uint32_t choose_focus(const GraphSet& graphs, const std::string& name,
                           const MiningOptions& options) {
  const std::string option = option_name(first_class_option(options));
  if (graphs.classes.size() == 0) {
    throw UsageError(
        fmt::format("{} needs classes, and {} has none; for a table, name their column with {}",
                    option, name, option_name("columns", "class=NAME")));
  }
  if (graphs.classes.size() == 1) {
    throw UsageError(fmt::format("{} needs two classes, and {} has only {}; add graphs of another",
                                 option, name, list_classes(graphs)));
  }
  if (options.focus) {
    if (const std::optional<std::uint32_t> focus = find_class(graphs, *options.focus)) {
      return *focus;
    }
    refuse_option("focus", fmt::format("{} has no class {}; give one of {}", name,
                                       quoted_excerpt(*options.focus), list_classes(graphs)));
  }
  if (graphs.classes.size() > 2 || !options.focus_support.text().empty() ||
      !options.other_support.text().empty()) {
    throw UsageError(fmt::format("{} needs {} here; give one of {}", option, option_name("focus"),
                                 list_classes(graphs)));
  }
  // The smaller of two. The names decide a tie, so that the order of the input does not.
  const auto size_of = [&](std::uint32_t id) {
    return std::pair(std::ranges::count(graphs.class_of, id), graphs.classes.text(1 - id));
  };
  return size_of(0) < size_of(1) ? 0 : 1;
}

}  // namespace

std::optional<ClassSplit> split_classes(const GraphSet& graphs, const std::string& name,
                                        const MiningOptions& options) {
  if (first_class_option(options).empty()) return std::nullopt;
  const std::uint32_t focus = choose_focus(graphs, name, options);
  std::vector<Side> sides;
  ClassCounts sizes;
  for (const std::uint32_t id : graphs.class_of) {
    sides.push_back(id == focus ? Side::kFocus : id == kNoClass ? Side::kNeither : Side::kOthers);
    if (id != kNoClass) ++(id == focus ? sizes.focus : sizes.others);
  }
  return ClassSplit{std::string(graphs.classes.text(focus)), std::move(sides),
                    FisherTest(sizes, !options.focus)};
}

ClassQuery class_query_of(const ClassSplit& split, const MiningOptions& options,
                          const MiningPlan& plan) {
  const ClassCounts graphs = split.test.graphs();
  return {
      .split = &split,
      .least_focus = plan.focus_support ? plan.focus_support->count_of(graphs.focus) : 0,
      .most_others = plan.other_support ? plan.other_support->most_of(graphs.others) : UINT64_MAX,
      .ranks_by_p = options.by == RankBy::kPValue};
}

std::optional<Correction> correct_for_tests(const MiningJob& mining, double alpha, Query& query,
                                            RunStats& stats, Job& job) {
  Query all = query;
  all.classes = {.split = query.classes.split};
  all.occurrences = false;
  all.embeddings = 0;
  TestableCount testable(query.classes.split->test, alpha, query.min_support,
                         mining.runtime.threads + 1);
  Progress counted;
  counted.testable = &testable;
  const Job::Activity activity(job, Job::Stage::kCountingTests, [&](lode::Progress& progress) {
    progress.patterns = testable.tests();
    progress.support = testable.threshold();
  });
  MiningJob counting = mining;
  if (counting.ranks) counting.ranks->is_gathered = false;
  stats = run_chosen_miner(counting, all, nullptr, counted);
  if (!stats.runtime.complete) return std::nullopt;
  const TestableCount::Outcome outcome = testable.finish([&](std::vector<std::uint64_t>& counts) {
    if (mining.ranks) counts = mining.ranks->context.cluster.sum(std::move(counts));
  });
  const double level = alpha / static_cast<double>(std::max<std::uint64_t>(1, outcome.tests));
  query.classes.least_total = query.min_support = outcome.support;
  query.classes.most_log_p = std::log(level);
  return Correction{outcome, level};
}

std::string note_on_correction(const Correction& correction, double alpha) {
  return fmt::format(
      "Tarone's correction at {:g}: m = {} with a support of at least s = {}, so the level is p <= "
      "{:.4g}.",
      alpha, counted(correction.outcome.tests, "pattern"), correction.outcome.support,
      correction.level);
}

}  // namespace lode::internal
