#ifdef LODE_WITH_METIS
#include <metis.h>
#endif

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>

#include "core/base/error.h"
#include "core/graph/partition/partitioners.h"
#include "runtime/system/child_process.h"
#include "runtime/system/option_name.h"

namespace lode::internal {

#ifdef LODE_WITH_METIS

namespace {

constexpr auto kMostForMetis = static_cast<std::uint64_t>(std::numeric_limits<idx_t>::max() / 2);

struct MetisGraph {
  std::vector<idx_t> starts;
  std::vector<idx_t> neighbours;
};

// METIS wants each edge both ways and no repeats, which a two-way pair of arcs would give.
MetisGraph to_metis_graph(std::uint64_t vertices, const EdgeStream& edges) {
  std::vector<std::uint64_t> ends(vertices + 1);
  edges([&](VertexId from, VertexId to) {
    ++ends[from + 1];
    ++ends[to + 1];
  });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  if (std::max(vertices, ends.back() / 2) > kMostForMetis) {
    throw UsageError("the network is too large for METIS; use " +
                     option_name("method", "streaming"));
  }
  MetisGraph graph{{0}, std::vector<idx_t>(ends.back() + 1)};
  idx_t* const listed = graph.neighbours.data();
  edges([&](VertexId from, VertexId to) {
    listed[ends[from]++] = static_cast<idx_t>(to);
    listed[ends[to]++] = static_cast<idx_t>(from);
  });
  for (std::uint64_t vertex = 0, begin = 0; vertex < vertices; begin = ends[vertex++]) {
    std::sort(listed + begin, listed + ends[vertex]);
    idx_t* const end = std::unique(listed + begin, listed + ends[vertex]);
    idx_t kept = graph.starts.back();
    for (const idx_t* next = listed + begin; next != end; ++next) listed[kept++] = *next;
    graph.starts.push_back(kept);
  }
  return graph;
}

}  // namespace

bool suits_metis(std::uint64_t vertices, std::uint64_t edges, std::uint64_t memory_bytes) {
  constexpr std::uint64_t kBytesEach = 200;  // For an edge or a vertex, with all coarser graphs.
  return std::max(vertices, edges) <= std::min(kMostForMetis, memory_bytes / kBytesEach);
}

std::optional<Partition> partition_by_metis(std::uint64_t vertices, const EdgeStream& edges,
                                            PartId parts, const std::stop_token& stop) {
  // METIS fails on one part, and leaves parts empty when they would be tiny.
  if (parts == 1 || vertices < std::uint64_t{8} * parts) return std::nullopt;
  MetisGraph graph = to_metis_graph(vertices, edges);
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_SEED] = 1;
  auto vertex_count = static_cast<idx_t>(vertices);
  auto part_count = static_cast<idx_t>(parts);
  idx_t constraints = 1;
  idx_t cut = 0;
  std::vector<idx_t> part_of(vertices);
  // METIS prints its complaints, and leaves a failed step by raising SIGTERM.
  const auto run = [&](std::span<std::byte> result) {
    return METIS_PartGraphKway(&vertex_count, &constraints, graph.starts.data(),
                               graph.neighbours.data(), nullptr, nullptr, nullptr, &part_count,
                               nullptr, nullptr, options.data(), &cut,
                               reinterpret_cast<idx_t*>(result.data())) == METIS_OK;
  };
  if (!run_in_child_process(run, std::as_writable_bytes(std::span(part_of)), stop)) {
    return std::nullopt;
  }
  Partition partition;
  partition.make_parts(parts);
  for (const idx_t part : part_of) partition.push_back(static_cast<PartId>(part));
  return partition;
}

#else

bool suits_metis(std::uint64_t, std::uint64_t, std::uint64_t) { return false; }

std::optional<Partition> partition_by_metis(std::uint64_t, const EdgeStream&, PartId,
                                            const std::stop_token&) {
  throw UsageError("this lode was built without METIS; use " + option_name("method", "streaming"));
}

#endif

}  // namespace lode::internal
