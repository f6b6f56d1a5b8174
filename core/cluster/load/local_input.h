#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/cluster/distributed_context.h"
#include "core/io/readers/load.h"
#include "core/pattern/query.h"

namespace lode::internal {

// One group's part of a network. Its graph has the vertices that the group owns, and then their
// external neighbours (the first hop), with all the edges of the owned ones.
struct NetworkPart {
  PartId parts = 0;
  VertexId owned = 0;
  std::vector<VertexId> ids;  // In the input. The owned ones ascend, and so do the external ones.
  std::vector<PartId> external_parts;
  std::uint64_t cut_edges = 0;  // In the whole network.

  // The position of an owned vertex in this part, given its number in the input.
  VertexId owned_position(VertexId id) const {
    return static_cast<VertexId>(std::lower_bound(ids.begin(), ids.begin() + owned, id) -
                                 ids.begin());
  }
};

struct LoadRequest {
  std::string path;
  InputOptions input;
  std::optional<Setting> setting;
  std::optional<Distribution> distribution;  // By default, patterns where the input fits.
  std::uint64_t memory_bytes = 0;            // That this rank may use.
};

// What one rank holds of an input.
struct LocalInput {
  LoadedGraphs loaded;
  Setting setting = Setting::kDatabase;
  Distribution distribution = Distribution::kPatterns;
  LoadRequest request;
  std::uint64_t bytes_read = 0;

  // These are for Distribution::kData.
  NetworkPart part;
  std::vector<GraphId> graph_ids;  // For a shard: the positions of its graphs in the input.
  // On the root, if vertex names were asked for: see gather_catalogue().
  std::optional<GraphSet> catalogue;
};

// A collective. Where the format allows, each rank parses its own range of the file's bytes.
// Otherwise the root parses all of it, once.
LocalInput load_local_input(const LoadRequest& request, const DistributedContext& distributed,
                            const Parallel& parallel);

}  // namespace lode::internal
