#pragma once

#include <optional>
#include <string>
#include <vector>

#include "apps/cli/command.h"
#include "core/cluster/load/local_input.h"

namespace lode::internal {

// The options for a run on several ranks.
class SpreadArguments {
 public:
  Option distribute_option();
  // That, and the options for a partitioned network.
  OptionGroup network_group();
  OptionGroup group();

  // Any option for split data asks for it. Throws UsageError if that contradicts --distribute.
  std::optional<Distribution> distribution() const;
  // Throws UsageError if an option is for the other setting.
  void check(const LocalInput& share) const;

  const DistributionOptions& options() const { return options_; }

 private:
  Option for_data(Option option, std::optional<Setting> setting);

  struct Given {
    std::string name;
    std::optional<Setting> setting;
  };

  DistributionOptions options_;
  std::optional<Distribution> distribution_;
  std::vector<Given> given_;
};

}  // namespace lode::internal
