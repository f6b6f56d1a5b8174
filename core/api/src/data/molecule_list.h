#pragma once

#include "core/api/src/run/job.h"
#include "core/io/readers/input_options.h"
#include "lode/dataset.h"

namespace lode::internal {

// For a list that has `smiles` or `molecules`, with ids and classes of the right lengths.
LoadedGraphs copy_molecules(const GraphList& list, const InputOptions& options, const Job& job);

}  // namespace lode::internal
