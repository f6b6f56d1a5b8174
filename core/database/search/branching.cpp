#include "core/database/search/branching.h"

#include <algorithm>
#include <numeric>

#include "core/database/embeddings/witnesses.h"
#include "core/database/search/inheritance.h"

namespace lode::internal {
namespace {

// Sparse rows grow with the pattern. Past this many columns, a graph may keep fewer of them.
constexpr std::uint32_t kBudgetedColumns = 8;
// Near the memory limit, the row budget is divided by this, so that most graphs keep a witness.
constexpr std::uint32_t kThinningWhenShort = 128;

std::uint32_t rows_per_segment(const DatabaseTuning& tuning, bool witnesses) {
  return std::max(1U, tuning.segment_rows / row_weight(witnesses));
}

// Calls visit(segment) for consecutive parts of `whole`, each of about one segment's rows.
template <class Visit>
void cut(const Segment& whole, const DatabaseTuning& tuning, const Visit& visit) {
  const std::uint32_t size = rows_per_segment(tuning, whole.witnesses);
  Segment rest = whole;
  while (rest.groups > 1 && rest.rows() > size + size / 2) {
    Segment part = rest;
    part.groups = static_cast<std::uint32_t>(
        std::lower_bound(rest.starts + 1, rest.starts + rest.groups - 1, rest.starts[0] + size) -
        rest.starts);
    visit(part);
    rest.groups -= part.groups;
    rest.graphs += part.groups;
    rest.starts += part.groups;
    rest.hints += part.groups;
  }
  if (rest.groups > 0) visit(rest);
}

std::span<Segment> cut_all(std::span<const Segment> wholes, const DatabaseTuning& tuning,
                           Arena& arena) {
  std::size_t count = 0;
  for (const Segment& whole : wholes) cut(whole, tuning, [&](const Segment&) { ++count; });
  const std::span<Segment> segments = arena.allocate<Segment>(count);
  count = 0;
  for (const Segment& whole : wholes) {
    cut(whole, tuning, [&](const Segment& part) { segments[count++] = part; });
  }
  return segments;
}

// Parent segments of one kind whose hits together make about one segment of the child.
struct Batch {
  std::uint32_t begin;
  std::uint32_t end;
  std::uint32_t hits;
};

class ChildBuilder {
 public:
  ChildBuilder(const MiningContext& context, const Pattern& child, std::span<const Segment> parent,
               const Candidate& candidate, std::span<const std::uint32_t> kept_columns)
      : context_(context),
        child_(child),
        parent_(parent),
        candidate_(candidate),
        kept_columns_(kept_columns) {}

  std::span<Segment> build(Worker& worker, Arena& arena) const {
    if (context_.runtime.is_short_of_memory()) arena.trim();
    const std::span<const Batch> batches = plan_batches(arena);
    // Each batch can give a segment of rows and one of witnesses. All those of rows come first,
    // because the next level can merge only adjacent segments of one kind.
    const std::span<Segment> wholes = arena.allocate<Segment>(2 * batches.size());
    Pieces pieces(worker, arena, context_.tuning, weighted_rows(parent_));
    pieces.for_each(batches.size(), [&](std::size_t i, Worker& helper) {
      const Batch& batch = batches[i];
      Scratch& scratch = context_.scratch(helper);
      scratch.expansion.over_budget.clear();
      const bool witnesses = parent_[batch.begin].witnesses;
      wholes[i] = witnesses ? Segment{} : build_rows(batch, scratch, pieces);
      wholes[batches.size() + i] = witnesses || !scratch.expansion.over_budget.empty()
                                       ? build_witnesses(batch, helper, pieces)
                                       : Segment{};
    });
    return cut_all(wholes, context_.tuning, arena);
  }

 private:
  std::span<const Batch> plan_batches(Arena& arena) const {
    const std::span<Batch> batches = arena.allocate<Batch>(parent_.size());
    std::size_t count = 0;
    std::uint64_t rows = 0;
    for (std::uint32_t i = 0; i < parent_.size(); ++i) {
      const Segment& segment = parent_[i];
      const auto hits = static_cast<std::uint32_t>(candidate_.hits[i].size());
      if (hits == 0) continue;
      const Segment* open = count == 0 ? nullptr : &parent_[batches[count - 1].begin];
      if (open == nullptr || !open->is_like(segment) ||
          rows >= rows_per_segment(context_.tuning, segment.witnesses) * 3 / 4) {
        batches[count++] = {i, i, 0};
        rows = 0;
      }
      batches[count - 1].end = i + 1;
      batches[count - 1].hits += hits;
      if (i + 1 < parent_.size()) rows += std::uint64_t{hits} * segment.rows() / segment.groups;
    }
    return batches.first(count);
  }

  Segment build_rows(const Batch& batch, Scratch& scratch, Pieces& pieces) const {
    const Segment& first = parent_[batch.begin];
    const Kernel& kernel = context_.kernels.of(first);
    const bool sparse = first.form() == Form::kSparse;
    Expansion& expansion = scratch.expansion;
    begin_expansion(batch, sparse, expansion, pieces);
    std::vector<std::uint32_t>& ends = scratch.numbers;
    ends.clear();
    for (std::uint32_t i = batch.begin; i < batch.end; ++i) {
      if (!candidate_.hits[i].empty() && !expand_in_slots(i, scratch)) {
        kernel.expand(parent_[i], candidate_.extension, candidate_.hits[i], expansion);
      }
      ends.push_back(expansion.rows);
    }

    // The rightmost vertex is the first column of a bit-set row, and the last of a sparse one.
    const std::span<const std::uint32_t> kept = sparse ? older_vertices(pieces) : kept_columns_;
    const std::size_t rows = expansion.rows;
    const auto free = pieces.allocate<std::uint64_t>(rows * words_of(first.form()));
    const auto images = pieces.allocate<Image>(rows * (kept.size() + 1));
    std::copy_n(expansion.new_images.data(), rows,
                images.data() + (sparse ? rows * kept.size() : 0));
    std::copy_n(expansion.free.data(), free.size(), free.data());
    Image* column = images.data() + (sparse ? 0 : rows);
    const std::uint32_t* const parent_rows = expansion.parent_rows.data();
    for (const std::uint32_t old_column : kept) {
      std::size_t row = 0;
      for (std::uint32_t i = batch.begin; i < batch.end; ++i) {
        const Image* const old_images = parent_[i].column(old_column);
        for (const std::size_t end = ends[i - batch.begin]; row < end; ++row) {
          column[row] = old_images[parent_rows[row]];
        }
      }
      column += rows;
    }
    return {.store = first.store,
            .adjacency = first.adjacency,
            .witnesses = false,
            .groups = expansion.groups,
            .graphs = expansion.graphs,
            .starts = expansion.starts,
            .hints = expansion.hints,
            .free = free.data(),
            .images = images.data(),
            .columns = static_cast<std::uint32_t>(kept.size() + 1),
            .column_length = rows};
  }

  // Returns false if the other loops must do it.
  bool expand_in_slots(std::size_t index, Scratch& scratch) const {
    const Segment& segment = parent_[index];
    const std::span<const Hit> hits = candidate_.hits[index];
    if (!SlotKernel::suits(segment) || segment.rows() < context_.tuning.fewest_slot_rows ||
        hits.size() * context_.tuning.slot_divisor < segment.groups || candidate_.is_sample) {
      return false;
    }
    scratch.slot_kernel.look_up(segment, SlotKernel::source_column(candidate_.extension));
    return scratch.slot_kernel.expand(segment, candidate_.extension, hits, scratch.expansion);
  }

  void begin_expansion(const Batch& batch, bool sparse, Expansion& expansion,
                       Pieces& pieces) const {
    const DatabaseTuning& tuning = context_.tuning;
    const std::uint32_t thinning = (sparse ? 1 + child_.rightmost() / kBudgetedColumns : 1) *
                                   (context_.runtime.is_short_of_memory() ? kThinningWhenShort : 1);
    expansion.rows_per_graph = tuning.rows_per_graph / thinning;
    expansion.rows_per_edge = static_cast<double>(tuning.rows_per_edge) / thinning;
    const EdgeTypes& types = context_.types;
    expansion.reverse_bit = type_bit(types[types[candidate_.extension.edge.type].reverse].ordinal);
    expansion.graphs = pieces.allocate<std::uint32_t>(batch.hits).data();
    expansion.starts = pieces.allocate<std::uint32_t>(std::size_t{batch.hits} + 1).data();
    expansion.hints = pieces.allocate<TypeMask>(batch.hits).data();
    expansion.starts[0] = expansion.groups = expansion.rows = 0;
  }

  std::span<const std::uint32_t> older_vertices(Pieces& pieces) const {
    const auto vertices = pieces.allocate<std::uint32_t>(child_.rightmost());
    std::iota(vertices.begin(), vertices.end(), 0);
    return vertices;
  }

  // If the batch holds witnesses, this extends them. Otherwise it finds one for each graph that
  // build_rows() found over budget.
  Segment build_witnesses(const Batch& batch, Worker& worker, Pieces& pieces) const {
    Scratch& scratch = context_.scratch(worker);
    const Segment& first = parent_[batch.begin];
    const std::size_t count = first.witnesses ? batch.hits : scratch.expansion.over_budget.size();
    WitnessBuilder witnesses(child_, *first.store, count, scratch.matcher, worker, pieces);
    for (const std::uint32_t graph : scratch.expansion.over_budget) witnesses.search(graph);
    for (std::uint32_t i = batch.begin; first.witnesses && i < batch.end; ++i) {
      for (const Hit hit : candidate_.hits[i]) witnesses.extend(parent_[i], hit);
    }
    return witnesses.segment();
  }

  const MiningContext& context_;
  const Pattern& child_;
  std::span<const Segment> parent_;
  const Candidate& candidate_;
  std::span<const std::uint32_t> kept_columns_;
};

// The edge types that may leave the child's new vertex, if it has one.
TypeMask followers_of(const MiningContext& context, const Pattern& child, const Extension& added) {
  const bool can_grow = added.edge.forward() && child.vertex_count() < context.query.max_vertices;
  return can_grow ? added.mask.followers : 0;
}

bool leaves_need_rows(const MiningContext& context) {
  return context.keeps_whole_rows || context.reports_from_rows();
}

}  // namespace

std::span<Segment> child_segments(const MiningContext& context, Worker& worker,
                                  const Pattern& child, std::span<const Segment> parent,
                                  const Candidate& candidate,
                                  std::span<const std::uint32_t> kept_columns, Arena& arena) {
  return ChildBuilder(context, child, parent, candidate, kept_columns).build(worker, arena);
}

bool is_known_leaf(const MiningContext& context, const Pattern& child,
                   std::span<const Candidate> from_child, Arena& arena) {
  if (leaves_need_rows(context) || followers_of(context, child, from_child[0].extension) != 0) {
    return false;
  }
  const Arena::Mark mark = arena.mark();
  const bool inherits_nothing = inherit_extensions(context, from_child, child, arena).empty();
  arena.release(mark);
  return inherits_nothing;
}

Branch child_branch(const MiningContext& context, Worker& worker, const Pattern& child,
                    std::span<const Segment> parent, std::span<const Candidate> from_child,
                    Arena& arena) {
  const Inheritance inherited = inherit(context, from_child, child, arena);
  const TypeMask followers = followers_of(context, child, from_child[0].extension);
  // A known leaf needs no rows. Such leaves would otherwise account for a third or more of all
  // rows.
  if (inherited.extensions.empty() && followers == 0 && !leaves_need_rows(context)) return {};
  const ChildBuilder builder(context, child, parent, from_child[0], inherited.kept_columns);
  return {builder.build(worker, arena), inherited.extensions, followers, from_child[0].is_rigid};
}

}  // namespace lode::internal
