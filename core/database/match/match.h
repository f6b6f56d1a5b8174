#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "core/database/tuning.h"
#include "core/graph/graph_set.h"
#include "core/pattern/embeddings.h"
#include "core/pattern/feature_rows.h"
#include "runtime/options.h"

namespace lode::internal {

struct MatchJob {
  const GraphSet& patterns;
  const std::string& patterns_file;  // For messages.
  const GraphSet& graphs;
  const RuntimeOptions& runtime;
  std::uint32_t most_embeddings = 0;  // In each graph.
  bool counts_copies = false;
  DatabaseTuning tuning;
  bool whole_rings = false;  // A bridge of a pattern must map to a bridge.
};

// The graphs that hold one pattern.
struct Match {
  std::vector<GraphId> graphs;        // Ascending.
  std::vector<std::uint64_t> copies;  // By position in `graphs`, if they are counted.
  Embeddings embeddings;              // By the pattern's own numbering of its vertices.
};

// These two pass on the matches in order as they are found, and hold only a few million at a time.
// They return each pattern's support. Labels are compared by their text. They throw InputError for
// a pattern that is not connected, and Cancelled on a stop.
std::vector<std::uint64_t> match_by_pattern(const MatchJob& job,
                                            const std::function<void(GraphId, const Match&)>& take);
std::vector<std::uint64_t> match_by_graph(const MatchJob& job,
                                          const std::function<void(const FeatureRows&)>& take);

}  // namespace lode::internal
