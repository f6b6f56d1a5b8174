#pragma once

#include <lode/mining.h>

#include "apps/cli/command.h"

namespace lode::cli {

// The options for a run on several ranks: those that counting has, and all that mining has.
OptionGroup cluster_group(ReadOptions& reading);
OptionGroup cluster_group(ReadOptions& reading, MiningOptions& mining);

}  // namespace lode::cli
