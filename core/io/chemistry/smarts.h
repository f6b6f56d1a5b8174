#pragma once

#include <string>
#include "core/graph/graph_set.h"
#include "core/pattern/pattern.h"

namespace lode::internal {

// Returns a SMARTS query that RDKit matches in exactly the molecules that hold the pattern. Its
// atoms are in the order of the pattern's vertices. `graphs` must be molecules.
std::string to_smarts(const Pattern& pattern, const GraphSet& graphs, bool marks_rings);

}  // namespace lode::internal
