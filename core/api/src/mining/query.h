#pragma once

#include <optional>

#include "core/io/writers/patterns/pattern_format.h"
#include "core/pattern/query.h"
#include "core/pattern/threshold.h"
#include "lode/mining.h"

namespace lode::internal {

// MiningOptions, checked and in the miners' terms. Its functions throw UsageError.
struct MiningPlan {
  explicit MiningPlan(const MiningOptions& options);

  // Refuses what does not fit the setting.
  void check_setting(Setting setting) const;
  // Refuses what shards cannot do.
  void refuse_split_data() const;

  Query query;  // Without its threshold, which may be a share of the input.
  std::optional<Threshold> threshold;
  std::optional<Threshold> focus_support;
  std::optional<Threshold> other_support;
  std::optional<PatternFormat> format;
  std::string_view database_option;  // One that needs a whole database, if any is given.
};

// The first option about classes that is given. Empty if there is none.
std::string_view first_class_option(const MiningOptions& options);

inline bool needs_split_data(const MiningOptions& options) {
  return options.bounds || !options.checkpoint.empty();
}
[[noreturn]] void refuse_unsplit_data(const MiningOptions& options);

// For a job without an Output.
void refuse_output_options(const MiningOptions& options);

}  // namespace lode::internal
