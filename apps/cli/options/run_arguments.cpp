#include "apps/cli/options/run_arguments.h"

#include <fmt/format.h>

#include <ctime>
#include <map>

#include "apps/cli/options/options.h"

namespace lode::cli {
namespace {

double parse_with_unit(const std::string& text, const std::map<std::string, double>& units,
                       std::string_view examples) {
  constexpr double kLargest = 1e18;
  const auto [number, unit] = parse_quantity(text);
  const auto known = units.find(unit);
  if (known == units.end() || !(number > 0 && number * known->second < kLargest)) {
    refuse_usage(fmt::format("{} is not allowed; give {}", quote_in_message(text), examples));
  }
  return number * known->second;
}

double parse_time(const std::string& text) {
  return parse_with_unit(
      text, {{"", 1}, {"ms", 1e-3}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}},
      "a time such as 500ms, 30s, 10m, 2h or 1d");
}

std::uint64_t parse_bytes(const std::string& text) {
  std::map<std::string, double> units;
  double size = 1;
  for (const std::string letter : {"k", "m", "g", "t"}) {
    units[letter] = units[letter + "b"] = units[letter + "ib"] = size *= 1024;
  }
  return static_cast<std::uint64_t>(
      parse_with_unit(text, units, "a size with its unit, such as 512M or 4G"));
}

}  // namespace

std::vector<Option> scheduling_options(std::string& queue, std::string& order, std::string& split) {
  return {
      word_option("--queue", queue_models(), queue, "The queue model (default: distributed)"),
      word_option("--order", {"lifo", "fifo"}, order, "The order within a queue (default: lifo)"),
      text_option("--split", "dynamic|full|level:N", split,
                  "Which children become tasks (default: dynamic)")};
}

OptionGroup limit_group(RunOptions& options) {
  return {
      "Limits",
      {{"--time-limit", "TIME", "Stop in order after 30s, 10m or 2h",
        [&options](const std::string& text) { options.time_limit = parse_time(text); }},
       {"--memory-limit", "SIZE", "Of a process, such as 4G (default: the machine's or cgroup's)",
        [&options](const std::string& text) { options.memory_limit = parse_bytes(text); }}}};
}

OptionGroup SearchArguments::group() {
  OptionGroup group{"Runtime", scheduling_options(options.queue, options.order, options.split)};
  group.options.insert(group.options.begin(), threads_option(options.threads));
  group.options.insert(
      group.options.end(),
      {flag_option("--pin", options.pin, "Bind each thread to one core"),
       text_option("--stats", "FILE", stats_path_, "Write the run's figures as JSON"),
       text_option("--trace", "FILE", options.trace, "Record the search tree, for lode simulate")});
  return group;
}

void SearchArguments::open_records(const Run& run) {
  // So far one thread has been busy, with loading the program, so its processor time is the time.
  start_up_seconds_ = static_cast<double>(std::clock()) / CLOCKS_PER_SEC - run.seconds();
  if (!stats_path_.empty()) stats_.emplace(stats_path_, run);
}

void SearchArguments::write_records(const Run& run, const RunSummary& summary) const {
  if (!options.trace.empty()) run.write_trace(start_up_seconds_);
  if (!stats_) return;
  stats_->write(summary.stats);
  stats_->commit();
}

}  // namespace lode::cli
