#pragma once

#include <functional>

#include "core/cluster/load/loading.h"

namespace lode::internal {

// A collective. Runs `work`, and returns whether it has returned true on all ranks. An InputError
// or a UsageError counts as false, as reading the file in order will meet it again.
bool succeeds_everywhere(Cluster& cluster, const std::function<bool()>& work);

// A collective. Gives each piece the counts and dictionaries of the whole input, and renumbers its
// labels to match. The root gets the warnings.
void unify_pieces(LoadedGraphs& piece, const Loading& loading);

}  // namespace lode::internal
