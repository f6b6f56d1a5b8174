#pragma once

#include <cstdint>
#include <string>
#include <vector>
#include "core/graph/graph_set.h"
#include "core/pattern/embeddings.h"
#include "runtime/options.h"

namespace lode::internal {

struct Match {
  std::vector<GraphId> graphs;  // Ascending.
  Embeddings embeddings;        // By the pattern's own numbering of its vertices.
};

// For each of `patterns`, the graphs that hold it, with up to `most_embeddings` in each. Labels are
// compared by their text. Throws InputError, in the name of `patterns_file`, for a pattern that is
// not connected, and Cancelled on a stop.
std::vector<Match> match_patterns(const GraphSet& patterns, const std::string& patterns_file,
                                  const GraphSet& graphs, std::uint32_t most_embeddings,
                                  const RuntimeOptions& runtime);

}  // namespace lode::internal
