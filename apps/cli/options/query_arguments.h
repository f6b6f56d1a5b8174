#pragma once

#include <optional>
#include "apps/cli/command.h"
#include "core/pattern/query.h"
#include "core/pattern/threshold.h"

namespace lode::internal {

// The options of `lode mine` that say which patterns are wanted.
struct QueryArguments {
  Query query;  // Without its threshold, which may be a share of the input.
  std::optional<Threshold> threshold;
  std::optional<Setting> setting;
  std::uint64_t top = 0;

  OptionGroup group();

  // Both throw UsageError for options that do not go together.
  void check() const;
  void check(Setting found) const;
};

}  // namespace lode::internal
