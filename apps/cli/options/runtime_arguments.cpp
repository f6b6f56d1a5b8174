#include "apps/cli/options/runtime_arguments.h"

#include "apps/cli/terminal/ranks.h"
#include "core/base/error.h"
#include "runtime/simulation/calibration.h"
#include "runtime/simulation/trace_text.h"

namespace lode::internal {
namespace {

SplitPolicy parse_split(const std::string& text) {
  constexpr std::string_view kLevel = "level:";
  if (text == "dynamic") return {};
  if (text == "full") return SplitPolicy::full();
  if (!text.starts_with(kLevel)) {
    throw UsageError(quoted_excerpt(text) + " is not known; give dynamic, full or level:N");
  }
  return SplitPolicy::to_depth(parse_number(text.substr(kLevel.size()), 0, UINT32_MAX));
}

// Keeps the option's text too, for the figures.
Option remembered(Option option, std::string& text) {
  option.set = [set = std::move(option.set), &text](const std::string& value) {
    set(value);
    text = value;
  };
  return option;
}

}  // namespace

std::vector<Option> SchedulingArguments::options() {
  return {remembered(choice_option<QueueModel>("--queue", scheduling.queue,
                                               {{"distributed", QueueModel::kDistributed},
                                                {"global", QueueModel::kGlobal},
                                                {"hierarchical", QueueModel::kHierarchical},
                                                {"tbb", QueueModel::kTbb}},
                                               "The queue model (default: distributed)"),
                     queue),
          remembered(
              choice_option<QueueOrder>("--order", scheduling.order,
                                        {{"lifo", QueueOrder::kLifo}, {"fifo", QueueOrder::kFifo}},
                                        "The order within a queue (default: lifo)"),
              order),
          remembered(
              {"--split", "dynamic|full|level:N", "Which children become tasks (default: dynamic)",
               [this](const std::string& text) { scheduling.split = parse_split(text); }},
              split)};
}

OptionGroup RuntimeArguments::group() {
  OptionGroup group{"Runtime", scheduling.options()};
  group.options.insert(group.options.begin(), threads.option());
  group.options.push_back(flag_option("--pin", pin, "Bind each thread to one core"));
  group.options.push_back(
      text_option("--stats", "FILE", stats_path, "Write the run's figures as JSON"));
  group.options.push_back(
      text_option("--trace", "FILE", trace_path, "Record the search tree, for lode simulate"));
  return group;
}

RunRecords::RunRecords(const RuntimeArguments& arguments, Console& console, const Ranks& ranks,
                       const LimitWatch& watch)
    : console_(&console),
      options_{arguments.threads.count(ranks), ranks.stop_token(), arguments.scheduling.scheduling,
               arguments.pin} {
  options_.memory_warning = &watch.memory_is_short();
  options_.first_place = ranks.turn() * options_.threads;
  if (ranks.cluster().size() > 1 && !arguments.trace_path.empty()) {
    throw UsageError("--trace records one process; run without mpiexec, or leave it out");
  }
  if (!ranks.is_root()) return;
  if (!arguments.stats_path.empty()) stats_file_.emplace(arguments.stats_path);
  if (!arguments.trace_path.empty()) {
    trace_file_.emplace(arguments.trace_path);
    options_.trace = &trace_;
  }
}

void RunRecords::write_stats(std::string_view json) {
  stats_file_->write(json);
  stats_file_->commit();
}

void RunRecords::write_trace(bool complete) {
  if (!trace_file_) return;
  if (!complete) return console_->warn("no trace was written, as the search is not complete");
  const auto so_far = static_cast<Nanoseconds>(console_->seconds() * 1e9);
  trace_.serial = so_far - std::min(so_far, trace_.recorded_time);
  trace_.overheads = measure_overheads(trace_.samples);
  const Console::Activity activity(*console_, [] { return "writing the trace"; });
  internal::write_trace(trace_, [&](std::string_view text) { trace_file_->write(text); });
  trace_file_->commit();
}

}  // namespace lode::internal
