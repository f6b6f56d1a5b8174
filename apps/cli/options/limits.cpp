#include "apps/cli/options/limits.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>

#include "core/base/error.h"
#include "runtime/memory/usage.h"

namespace lode::internal {
namespace {

double parse_with_unit(const std::string& text, const std::map<std::string, double>& units,
                       std::string_view examples) {
  constexpr double kLargest = 1e18;
  const auto [number, unit] = parse_quantity(text);
  const auto known = units.find(unit);
  if (known == units.end() || !(number > 0 && number * known->second < kLargest)) {
    throw UsageError(fmt::format("{} is not allowed; give {}", quoted_excerpt(text), examples));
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

OptionGroup LimitArguments::group() {
  return {
      "Limits",
      {{"--time-limit", "TIME", "Stop in order after 30s, 10m or 2h",
        [this](const std::string& text) { seconds = parse_time(text); }},
       {"--memory-limit", "SIZE", "Of a process, such as 4G (default: the machine's or cgroup's)",
        [this](const std::string& text) { memory_bytes = parse_bytes(text); }}}};
}

LimitWatch::LimitWatch(const LimitArguments& arguments, Console& console, const Ranks& ranks)
    : seconds_(arguments.seconds),
      console_(console),
      memory_bytes_(arguments.memory_bytes ? *arguments.memory_bytes : ranks.memory_bytes()),
      ticker_(std::chrono::milliseconds(10), [this] { look(); }) {}

void LimitWatch::look() {
  if (seconds_ && console_.seconds() >= *seconds_) {
    console_.stop({kLimitReached, "Reached the time limit"});
  }
  if (!watches_memory_) return;
  // Stopping takes a moment, in which memory goes on growing, and then some room of its own.
  constexpr std::uint64_t kLooksToStop = 3;
  const std::uint64_t resident = resident_memory_bytes();
  const std::uint64_t growth =
      resident - std::min(resident, std::exchange(last_resident_, resident));
  const std::uint64_t reserve =
      std::clamp(kLooksToStop * growth, memory_bytes_ / 10, memory_bytes_ / 3);
  if (resident > memory_bytes_ / 2) memory_is_short_ = true;
  if (resident + reserve > memory_bytes_) {
    console_.stop(
        {kLimitReached, fmt::format("Neared the memory limit of {} MiB", memory_bytes_ >> 20)});
  }
}

}  // namespace lode::internal
