#pragma once

#include <optional>

#include "core/cluster/load/local_input.h"
#include "core/io/readers/input_options.h"
#include "lode/dataset.h"

namespace lode::internal {

// ReadOptions, checked and in the readers' terms. Its functions throw UsageError.
struct ReadPlan {
  explicit ReadPlan(const ReadOptions& options);

  Setting setting_of(const LoadedGraphs& loaded) const {
    return setting.value_or(loaded.graph_count == 1 ? Setting::kNetwork : Setting::kDatabase);
  }

  InputOptions input;
  std::optional<Setting> setting;
  std::optional<Distribution> distribution;
  DistributionOptions distribution_options;
};

std::optional<Setting> to_internal(const std::optional<lode::Setting>& setting);

// For an option that was given, and that only one setting has.
void require_setting(std::string_view field, Setting needed, Setting found);

// Once the input has been split: refuses the options that do not fit what it has turned out to be.
void check_split(const ReadOptions& options, const LocalInput& input);

// For graphs in memory.
void refuse_file_options(const ReadOptions& options);

}  // namespace lode::internal
