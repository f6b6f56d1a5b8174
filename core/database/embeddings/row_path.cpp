#include "core/database/embeddings/row_path.h"

#include <algorithm>

#include "core/database/embeddings/seeding.h"
#include "core/database/search/branching.h"
#include "core/database/search/counting.h"
#include "core/database/search/inheritance.h"
#include "core/pattern/extensions.h"

namespace lode::internal {

Branch RowPath::branch_of(const MiningContext& context, Worker& worker,
                          std::span<const CodeEdge> code, Arena& arena) {
  const LabelId root = context.types[code[0].type].labels.from;
  if (!pattern_ || pattern_->label(0) != root) {
    arena_.release({});
    pattern_.emplace(context.types, root);
    steps_.assign(1, {{}, seed_branch(context, worker, root, arena_).segments});
  }
  const std::span<const CodeEdge> prefix = code.first(code.size() - 1);
  const auto shared = std::ranges::mismatch(prefix, pattern_->edges()).in1 - prefix.begin();
  for (; pattern_->edge_count() > shared; pattern_->pop()) {
    arena_.release(steps_.back().mark);
    steps_.pop_back();
  }
  for (const CodeEdge& edge : prefix.subspan(pattern_->edge_count())) {
    const Arena::Mark mark = arena_.mark();
    steps_.push_back({mark, descend(context, worker, edge, arena_)});
  }

  const std::span<Segment> segments = descend(context, worker, code.back(), arena);
  std::vector<Extension> extensions;
  for (const CodeEdge& edge : rightmost_extensions(*pattern_, context.query)) {
    const bool is_of_new_vertex =
        code.back().forward() && edge.forward() && edge.from == pattern_->rightmost();
    if (!is_of_new_vertex) extensions.push_back(extension_in_whole_rows(*pattern_, edge));
  }
  pattern_->pop();
  return {segments, arena.copy<Extension>(extensions)};
}

std::span<Segment> RowPath::descend(const MiningContext& context, Worker& worker,
                                    const CodeEdge& edge, Arena& arena) {
  const std::span<const Segment> parent = steps_.back().segments;
  const Extension extension = extension_in_whole_rows(*pattern_, edge);
  const Arena::Mark mark = worker.arena().mark();
  const std::span<const Candidate> fitting =
      count_extensions(context, worker, *pattern_, parent, {&extension, 1}, 1);
  pattern_->push(edge);
  const Branch branch =
      fitting.empty() ? Branch{} : child_branch(context, worker, *pattern_, parent, fitting, arena);
  worker.arena().release(mark);
  return branch.segments;
}

}  // namespace lode::internal
