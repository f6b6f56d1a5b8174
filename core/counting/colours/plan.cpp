#include "core/counting/colours/plan.h"

#include <algorithm>
#include <map>

#include "core/counting/colours/cuts.h"
#include "core/counting/colours/memory_plan.h"

namespace lode::internal {

// Memory is assigned last. Until a stage is closed, its scratch offsets hold step numbers, and
// until the plan is finished, its table offsets hold stage numbers.
class Plan::Builder {
 public:
  Builder(Plan& plan, const Host& host)
      : plan_(plan), host_(host), shapes_(host.directed()), cuts_(shapes_, plan.colours) {}

  void add_tree(const PlainGraph& tree, bool at_every_vertex) {
    std::vector<Shapes::Id> forms;
    for (VertexId root = 0; root < tree.labels.size(); ++root) {
      forms.push_back(shapes_.rooted(tree, root));
    }
    const double symmetries =
        shapes_[forms[0]].automorphisms * static_cast<double>(std::ranges::count(forms, forms[0]));
    if (!at_every_vertex) forms.assign(1, cuts_.choose_root(forms));
    for (const Shapes::Id form : std::set(forms.begin(), forms.end())) {
      const double at_vertex = shapes_[form].automorphisms;
      goals_[shapes_[form].label].push_back(
          {plan_.automorphisms.size(), form,
           at_every_vertex ? at_vertex * plan_.colours : symmetries, at_vertex});
    }
    plan_.automorphisms.push_back(symmetries);
  }

  void finish() {
    for (auto& [label, goals] : goals_) add_goal_stage(label, std::move(goals));
    const std::vector<std::size_t> offsets = table_memory_.offsets();
    plan_.table_values = offsets.back();
    for (Stage& stage : plan_.stages) {
      if (stage.table) stage.table->offset = offsets[stage.table->offset];
      for (PlanStep& step : stage.steps) step.source.offset = offsets[step.source.offset];
    }
  }

 private:
  struct OpenStage {
    Stage stage;
    MemoryPlan memory;
    std::map<Shapes::Children, std::size_t> steps;
  };

  void add_goal_stage(LabelId label, std::vector<Goal> goals) {
    OpenStage open;
    std::size_t degree = SIZE_MAX;
    for (Goal& goal : goals) {
      const Shapes::Children& children = shapes_[static_cast<Shapes::Id>(goal.result)].children;
      degree = std::min(degree, children.size());
      open.memory.keep(goal.result = step_for(children, open));
    }
    open.stage.goals = std::move(goals);
    close(std::move(open), label, static_cast<std::uint32_t>(degree));
  }

  CountTable table_for(Shapes::Id id) {
    if (const auto known = tables_.find(id); known != tables_.end()) return known->second;
    const Shapes::Shape& shape = shapes_[id];
    const auto degree = static_cast<std::uint32_t>(shape.children.size() + 1);
    CountTable table{host_.candidates(shape.label, degree)};
    if (shape.children.empty()) return table;

    OpenStage open;
    const std::size_t entries = open.stage.steps[step_for(shape.children, open)].entries;
    table.stride = (entries + kRowAlignment - 1) / kRowAlignment * kRowAlignment;
    table.offset = plan_.stages.size();
    plan_.widest_row = std::max(plan_.widest_row, table.stride);
    open.stage.table = table;
    close(std::move(open), shape.label, degree);
    return tables_[id] = table;
  }

  std::size_t step_for(const Shapes::Children& children, OpenStage& open) {
    if (const auto known = open.steps.find(children); known != open.steps.end()) {
      return known->second;
    }
    const std::uint32_t size = shapes_.vertices(children);
    PlanStep step{.is_product = children.size() > 1, .entries = plan_.sets_.count(size)};
    if (step.is_product) {
      const auto [left, right] = cuts_.halves(children);
      step.pairs = plan_.sets_.splits(shapes_.vertices(left), shapes_.vertices(right));
      step.left = step_for(left, open);
      step.right = step_for(right, open);
      open.memory.use_in_next(step.left);
      open.memory.use_in_next(step.right);
    } else {
      step.pairs = plan_.sets_.moves(size);
      step.link = children[0].link;
      step.source = table_for(children[0].subtree);
    }
    step.out = open.stage.steps.size();
    open.memory.add(step.entries);
    open.stage.steps.push_back(step);
    return open.steps[children] = step.out;
  }

  void close(OpenStage open, LabelId label, std::uint32_t degree) {
    Stage& stage = open.stage;
    const std::vector<std::size_t> offsets = open.memory.offsets();
    plan_.scratch_entries = std::max(plan_.scratch_entries, offsets.back());
    for (PlanStep& step : stage.steps) {
      for (std::size_t* const place : {&step.out, &step.left, &step.right}) {
        *place = offsets[*place];
      }
      if (step.source.stride > 0) table_memory_.use_in_next(step.source.offset);
    }
    for (Goal& goal : stage.goals) goal.result = offsets[goal.result];
    table_memory_.add(stage.table ? stage.table->rows.size() * stage.table->stride : 0);
    for (const VertexRange& range : host_.owned_candidates(label, degree)) {
      cut_into_pieces(stage, range);
    }
    plan_.stages.push_back(std::move(stage));
  }

  // The cuts do not depend on the number of threads, so neither does the rounding of any sum.
  void cut_into_pieces(Stage& stage, VertexRange range) {
    constexpr double kPieceOperations = 200'000;
    constexpr double kOperationsToFindRow = 16;
    double per_vertex = 0;
    std::map<LinkKind, double> per_link;
    for (const PlanStep& step : stage.steps) {
      if (step.is_product) {
        per_vertex += 2.0 * static_cast<double>(step.pairs.size());
      } else {
        per_link[step.link] += static_cast<double>(step.source.stride) + kOperationsToFindRow;
      }
    }
    tally(stage, range, per_vertex);
    const auto link_work = [&](VertexId begin, VertexId end) {
      double work = 0;
      for (const auto& [kind, cost] : per_link) {
        const RawVector<std::uint64_t>& starts = host_.links(kind).starts;
        work += cost * static_cast<double>(starts[end] - starts[begin]);
      }
      return work;
    };
    // A block of hubs would hold all threads up, so it is cut short. It still pays for the products
    // of a whole block.
    const double heaviest = std::max(4 * kPieceOperations, 4 * kBlockVertices * per_vertex);
    for (VertexRange piece{range.begin, range.begin}; piece.end < range.end;
         piece.begin = piece.end) {
      for (double work = 0; work < kPieceOperations && piece.end < range.end;) {
        const VertexId first = piece.end;
        VertexId size = std::min<VertexId>(kBlockVertices, range.end - first);
        while (size > 1 && link_work(first, first + size) > heaviest) size /= 2;
        piece.end += size;
        work += kBlockVertices * per_vertex + link_work(first, piece.end);
        if (size < kBlockVertices) break;
      }
      stage.pieces.push_back(piece);
    }
  }

  // Estimates a stage's operations and memory traffic, for the statistics. Neighbours of the
  // vertex's own colour are skipped, and every other neighbour counts as one addition of a row.
  void tally(const Stage& stage, VertexRange range, double products_per_vertex) {
    const auto vertices = static_cast<double>(range.size());
    plan_.operations += vertices * products_per_vertex;
    if (stage.table) {
      plan_.bytes_moved += vertices * static_cast<double>(stage.table->stride * sizeof(double));
    }
    for (const PlanStep& step : stage.steps) {
      if (step.is_product) continue;
      const Host::Links& links = host_.links(step.link);
      const VertexId* const first = links.targets.data() + links.starts[range.begin];
      const VertexId* const last = links.targets.data() + links.starts[range.end];
      // An even sample of the links is enough, where a pass over all would be serial work.
      constexpr std::ptrdiff_t kSample = 4096;
      const std::ptrdiff_t stride = (last - first) / kSample + 1;
      std::ptrdiff_t rows = 0;
      for (std::ptrdiff_t i = 0; i < last - first; i += stride) {
        rows += step.source.rows.contains(first[i]) ? stride : 0;
      }
      const double values = static_cast<double>(rows) * (1 - 1.0 / plan_.colours) *
                            static_cast<double>(step.source.stride);
      plan_.operations += values;
      plan_.bytes_moved +=
          values * sizeof(double) + static_cast<double>(last - first) * sizeof(VertexId);
    }
  }

  Plan& plan_;
  const Host& host_;
  Shapes shapes_;
  Cuts cuts_;
  std::map<LabelId, std::vector<Goal>> goals_;  // Goal::result holds a shape at first.
  std::map<Shapes::Id, CountTable> tables_;
  MemoryPlan table_memory_;
};

Plan::Plan(const Templates& templates, const Host& host, bool at_every_vertex)
    : colours(templates.vertices()), sets_(colours) {
  Builder builder(*this, host);
  for (const PlainGraph& tree : templates.graphs) builder.add_tree(tree, at_every_vertex);
  builder.finish();
}

}  // namespace lode::internal
