#pragma once

#include <span>

#include "core/database/embeddings/rows.h"
#include "core/database/mining_context.h"

namespace lode::internal {

// The candidates of a pattern, in DFS order, on the worker's arena. Segments are counted in
// parallel. `pattern` is changed on the way and restored. If `mask` is given, it receives the
// extensions that may follow the pattern's last edge.
std::span<Candidate> find_candidates(const MiningContext& context, Worker& worker, Pattern& pattern,
                                     const Branch& branch, std::uint64_t min_support,
                                     ExtensionMask* mask = nullptr);

// The same for the given extensions alone, which must be in DFS order. Minimality is not tested.
std::span<const Candidate> count_extensions(const MiningContext& context, Worker& worker,
                                            Pattern& pattern, std::span<const Segment> segments,
                                            std::span<const Extension> extensions,
                                            std::uint64_t min_support);

// Fills `graphs` with those in which the candidate fits, ascending.
void list_occurrences(std::span<const Segment> segments, const Candidate& candidate,
                      std::vector<GraphId>& graphs);

// The same for all the graphs of the segments.
void list_occurrences(std::span<const Segment> segments, std::vector<GraphId>& graphs);

}  // namespace lode::internal
