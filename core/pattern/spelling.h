#pragma once

#include <functional>
#include <string>

#include "core/pattern/pattern.h"

namespace lode::internal {

// A text that is the same for two patterns exactly if they are isomorphic. Unlike the DFS code, it
// depends on the labels alone, and not on which types are frequent. `graphs` has the labels' texts.
std::string canonical_spelling(const Pattern& pattern, const GraphSet& graphs,
                               const std::function<void()>& check_stop);

}  // namespace lode::internal
