// The tests of closed and maximal mining. A pattern is judged from its own rows, by counting its
// extensions at every vertex, so it is never compared with other patterns and none need be stored.
// The extensions to count are taken from a few graphs where possible, and whole subtrees are cut as
// in CloseGraph. MiningContext::keeps_whole_rows must be set.
#pragma once

#include <optional>
#include "core/database/embeddings/rows.h"
#include "core/database/mining_context.h"

namespace lode::internal {

// The extensions at any vertex, within the query's bounds, that at least `min_support` graphs hold.
// They are in DFS order, on the worker's arena.
std::span<const Candidate> find_any_extensions(const MiningContext& context, Worker& worker,
                                               Pattern& pattern, std::span<const Segment> segments,
                                               std::uint64_t min_support);

// Whether find_any_extensions() would find one. It first tries the edges that have subsumed the
// worker's last patterns, as neighbours in the search tree mostly lack the same edge.
bool is_subsumed(const MiningContext& context, Worker& worker, Pattern& pattern,
                 std::span<const Segment> segments, std::uint64_t needed);

// Early termination. Suppose that every embedding can take one more edge, which either joins two of
// its vertices or is a bridge of the graph. A descendant that lacks the edge can then always add it
// without losing support, so it is neither closed nor maximal. The same holds for the pattern
// itself. Requiring a bridge avoids CloseGraph's failure cases, in which a descendant reaches the
// edge's far end by another path.
//
// If there is such an edge, this returns the number of leading candidates whose subtrees can still
// add it. The other subtrees need not be searched. ring_cut_off.h and size_cut_off.h extend this
// to edges on rings, and to queries that bound the size.
std::optional<std::size_t> find_cut_off(const MiningContext& context, Worker& worker,
                                        const Pattern& pattern, std::span<const Segment> segments,
                                        std::span<const Candidate> candidates);

// Whether it is clear before any counting that find_cut_off() would give 0.
bool is_cut_off_whole(const MiningContext& context, const Worker& worker, const Pattern& pattern,
                      const Branch& branch);

// The two halves of find_cut_off(), for a database in shards: the edges that every embedding in the
// segments can take in that way, and the cut that edges which all shards have listed allow.
std::vector<CodeEdge> find_safe_edges(const MiningContext& context, Worker& worker,
                                      const Pattern& pattern, std::span<const Segment> segments);
std::optional<std::size_t> cut_off_by(std::span<const CodeEdge> safe_edges,
                                      std::span<const Candidate> candidates,
                                      const EdgeTypes& types);

}  // namespace lode::internal
