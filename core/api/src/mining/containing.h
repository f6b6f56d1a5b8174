#pragma once

#include "core/api/src/data/dataset.h"
#include "core/pattern/fragment.h"
#include "lode/mining.h"

namespace lode::internal {

// What MiningOptions::containing asks for.
struct WantedFragment {
  Fragment fragment;
  std::vector<bool> holders;  // By graph. Empty unless this process holds a whole database.
};

std::optional<WantedFragment> find_fragment(const DatasetState& dataset, Setting setting,
                                            const MiningOptions& options, Job& job);

}  // namespace lode::internal
