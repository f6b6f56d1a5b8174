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
                                     ExtensionMask* mask = nullptr, const ClassNeeds& needs = {});

// The same for one shard of a database, whose counts are not final. Extensions are judged only if
// that saves searches for witnesses, and only then is `mask` filled in.
std::span<Candidate> find_shard_candidates(const MiningContext& context, Worker& worker,
                                           Pattern& pattern, const Branch& branch,
                                           std::uint64_t min_support, ExtensionMask& mask);

struct Verdict {
  Minimality minimality;
  bool is_rigid;  // See MinimalityTest::was_rigid().
};

// Tests the code of `pattern` with one more edge. `pattern` is changed on the way and restored.
Verdict judge_extension(const MiningContext& context, const Worker& worker, Pattern& pattern,
                        bool is_rigid, const CodeEdge& edge);

// Lets the mask of a pattern's last edge allow a frequent extension. The mask depends on frequency
// alone, because an edge that is not minimal here may be minimal in another pattern.
inline void allow_in_mask(const Pattern& pattern, const CodeEdge& edge, ExtensionMask& mask) {
  if (!edge.forward() || pattern.edges().empty()) return;
  const CodeEdge& last = pattern.edges().back();
  if (edge.from == last.to) mask.followers |= type_bit(pattern.types()[edge.type].ordinal);
  if (edge.from == last.from && edge.type == last.type) mask.repeats = true;
}

// As find_candidates(), for the given extensions alone, which must be in DFS order. Minimality is
// not tested.
std::span<const Candidate> count_extensions(const MiningContext& context, Worker& worker,
                                            Pattern& pattern, std::span<const Segment> segments,
                                            std::span<const Extension> extensions,
                                            std::uint64_t min_support,
                                            const ClassNeeds& needs = {});

// The graphs of the segments by class, or only those in which a candidate fits.
ClassCounts count_classes(std::span<const Segment> segments, const std::span<Hit>* hits = nullptr);

// Fills `graphs` with those in which the candidate fits, ascending.
void list_occurrences(std::span<const Segment> segments, const Candidate& candidate,
                      std::vector<GraphId>& graphs);

// The same for all the graphs of the segments.
void list_occurrences(std::span<const Segment> segments, std::vector<GraphId>& graphs);

}  // namespace lode::internal
