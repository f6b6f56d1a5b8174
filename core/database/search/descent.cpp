#include "core/database/search/descent.h"

#include <algorithm>

#include "core/database/search/branching.h"
#include "core/database/search/inheritance.h"
#include "core/database/search/leaf_sampling.h"

namespace lode::internal {
namespace {

// Whether the child can use its parent's rows unchanged. Its new edge must fit every row, and no
// extension in its subtree may start from the new vertex or compete for that vertex's image.
bool can_borrow_rows(const MiningContext& context, std::span<const Segment> parent,
                     std::span<const Candidate> from_child) {
  const Extension& added = from_child[0].extension;
  if (!added.fits_every_row || !added.edge.forward() || added.mask.followers != 0 ||
      added.mask.repeats || context.types.loops() > 0) {
    return false;
  }
  const LabelId label = context.types[added.edge.type].labels.to;
  const auto keeps_clear = [&](const Candidate& later) {
    return later.extension.mask.followers == 0 &&
           context.types[later.extension.edge.type].labels.to != label;
  };
  return std::ranges::all_of(from_child.subspan(1), keeps_clear) &&
         std::ranges::none_of(
             parent, [](const Segment& segment) { return segment.form() == Form::kSparse; });
}

}  // namespace

Branch descend_to(const MiningContext& context, Worker& worker, Pattern& child,
                  std::span<Segment> parent, std::span<Candidate> from_child,
                  std::uint64_t min_support, Arena& arena, bool parent_outlives_child) {
  if (context.reports_from_rows()) {
    return child_branch(context, worker, child, parent, from_child, arena);
  }
  if (child.edge_count() >= context.query.max_edges) return {};
  if (parent_outlives_child && can_borrow_rows(context, parent, from_child)) {
    if (from_child.size() == 1) return {};
    return {.segments = parent,
            .inherited = inherit_extensions(context, from_child, child, arena),
            .followers = 0,
            .is_rigid = from_child[0].is_rigid,
            .is_borrowed = true};
  }
  if (can_learn_mask(child.edge_count()) &&
      proves_leaf(context, worker, child, parent, from_child, min_support)) {
    return {};
  }
  return child_branch(context, worker, child, parent, from_child, arena);
}

}  // namespace lode::internal
