#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <algorithm>
#include "core/cluster/distributed_context.h"
#include "core/io/readers/load.h"
#include "core/pattern/query.h"

namespace lode::internal {

// One group's part of a network, as PartFilter leaves it.
struct NetworkPart {
  Partition partition;
  VertexId owned = 0;
  std::vector<VertexId> ids;
  std::uint64_t cut_edges = 0;  // In the whole network.

  // The position of an owned vertex in this part, given its number in the input.
  VertexId owned_position(VertexId id) const {
    return static_cast<VertexId>(std::lower_bound(ids.begin(), ids.begin() + owned, id) -
                                 ids.begin());
  }
};

// What one rank holds of an input.
struct LocalInput {
  LoadedGraphs loaded;
  Setting setting = Setting::kDatabase;
  Distribution distribution = Distribution::kPatterns;
  NetworkPart part;  // For a network under Distribution::kData.
};

struct LoadRequest {
  const std::string& path;
  const InputOptions& input;
  std::optional<Setting> setting;
  std::optional<Distribution> distribution;  // By default, patterns where the input fits.
  std::uint64_t memory_bytes;                // That this rank may use.
};

// A collective. Every rank reads the whole file. Under Distribution::kData it keeps only its own
// shard or part.
LocalInput load_local_input(const LoadRequest& request, const DistributedContext& distributed,
                            const Parallel& parallel);

}  // namespace lode::internal
