#include "core/database/search/search.h"

#include <algorithm>
#include <optional>

#include "core/database/embeddings/listing.h"
#include "core/database/embeddings/projection.h"
#include "core/database/embeddings/seeding.h"
#include "core/database/search/closure.h"
#include "core/database/search/counting.h"
#include "core/database/search/descent.h"
#include "core/database/search/whole_rings.h"
#include "runtime/scheduler/tree_search.h"

namespace lode::internal {
namespace {

// A pattern with its rows, which is all that the search of its subtree needs. A task without a
// pattern starts from the root of the search tree, and follows its route.
struct SearchTask : Task {
  SearchTask(const MiningContext& run_context, Reporter& run_reporter, WorkExporter* run_exporter)
      : context(run_context), reporter(run_reporter), exporter(run_exporter) {}

  void run(Worker& worker) override;
  std::size_t bytes() const override { return arena.used_bytes(); }

  const MiningContext& context;
  Reporter& reporter;
  WorkExporter* exporter;
  Route route;
  std::optional<Pattern> pattern;
  Arena arena;
  Branch branch;
  std::shared_ptr<const Projection> projection;
};

// One task's part of the gSpan search tree, as search_tree() needs it. The tree's root is an empty
// node, whose children are the single vertices.
class Search {
 public:
  Search(SearchTask& task, Worker& worker)
      : context_(task.context),
        reporter_(task.reporter),
        worker_(worker),
        exporter_(task.exporter),
        route_(task.route),
        from_top_(!task.pattern),
        pattern_(from_top_ ? Pattern(context_.types, 0) : std::move(*task.pattern)),
        branch_(task.branch),
        first_projection_(task.projection) {}

  // Counts the current pattern's extensions.
  std::size_t open() {
    if (from_top_ && nodes_.empty()) {
      roots_ = root_labels(context_.types);
      std::erase_if(roots_, [&](LabelId label) { return !is_on_route({0, 0, label}); });
      nodes_.emplace_back();
      return roots_.size();
    }
    // A single vertex needs nothing from its parent, so its rows are left to the worker that gets
    // it.
    if (pattern_.edge_count() == 0) {
      branch_ = seed_branch(context_, worker_, pattern_.label(0), worker_.arena());
    }
    Node node{pattern_.edge_count(), branch_.segments, {}, {}, {}};
    if (context_.query.selection != Selection::kAll && node.edges > 0 &&
        is_cut_off_whole(context_, worker_, pattern_, branch_)) {
      nodes_.push_back(std::move(node));
      return 0;
    }
    // A single vertex is sure to have children, so it is projected before it is counted. Other
    // patterns are projected only once they are known to have children.
    const auto& inherited = nodes_.empty() ? first_projection_ : nodes_.back().projection;
    if (node.edges == 0) node.projection = project_branch(context_, worker_, branch_, inherited);
    if (node.edges < context_.query.max_edges && !branch_.segments.empty()) {
      node.candidates = find_candidates(context_, worker_, pattern_, branch_,
                                        reporter_.min_support(node.edges + 1), mask_,
                                        reporter_.class_needs(node.edges + 1));
    }
    const VertexId open_vertex = find_open_vertex(pattern_);
    const std::size_t promising = context_.reports_from_rows() && node.edges > 0
                                      ? report_unless_subsumed(node, open_vertex == 0)
                                      : node.candidates.size();
    const auto children = worker_.arena().allocate<std::uint32_t>(promising);
    std::size_t count = 0;
    for (std::uint32_t i = 0; i < promising; ++i) {
      const Candidate& candidate = node.candidates[i];
      if (candidate.minimal && is_on_route(candidate.extension.edge) &&
          may_lead_to_wanted(open_vertex, node.candidates.subspan(i))) {
        children[count++] = i;
      }
    }
    node.children = children.first(count);
    if (count > 0 && node.edges > 0) {
      node.projection = project_branch(context_, worker_, branch_, inherited);
    }
    nodes_.push_back(std::move(node));
    return count;
  }

  void enter(std::size_t child) {
    const Node& node = nodes_.back();
    mask_ = can_learn_mask(node.edges + 1) ? &node.candidates[node.children[child]].extension.mask
                                           : nullptr;
    branch_ = descend(nodes_.size() - 1, child, pattern_, worker_.arena());
  }

  void leave() {
    nodes_.pop_back();
    if (pattern_.edge_count() > 0) pattern_.pop();
  }

  std::unique_ptr<SearchTask> new_task(std::size_t level) const {
    auto task = std::make_unique<SearchTask>(context_, reporter_, exporter_);
    task->pattern = pattern_;
    while (task->pattern->edge_count() > nodes_[level].edges) task->pattern->pop();
    task->projection = nodes_[level].projection;
    return task;
  }

  void fill(SearchTask& task, std::size_t level, std::size_t child) {
    task.branch = descend(level, child, *task.pattern, task.arena);
  }

  bool is_wanted_elsewhere() const { return exporter_ != nullptr && exporter_->wants_attention(); }

  bool give_away(const SearchStack::Siblings& siblings) {
    if (!exporter_->takes(siblings.count > 0, worker_)) return false;
    const bool are_roots = from_top_ && siblings.level == 0;
    const Node& node = nodes_[siblings.level];
    Route route;
    if (!are_roots) route.push_back({{0, 0, pattern_.label(0)}});
    for (const CodeEdge& edge : pattern_.edges().first(node.edges)) route.push_back({edge});
    route.emplace_back();
    for (std::size_t i = siblings.first; i < siblings.first + siblings.count; ++i) {
      route.back().push_back(are_roots ? CodeEdge{0, 0, roots_[i]}
                                       : node.candidates[node.children[i]].extension.edge);
    }
    return exporter_->offer(route);
  }

 private:
  struct Node {
    std::uint32_t edges = 0;
    std::span<Segment> segments;
    std::span<Candidate> candidates;
    std::span<const std::uint32_t> children;  // The candidates that are minimal.
    std::shared_ptr<const Projection> projection;
  };

  // Whether the route allows this child of the node that is being opened.
  bool is_on_route(const CodeEdge& step) const {
    if (nodes_.size() >= route_.size()) return true;
    const std::vector<CodeEdge>& steps = route_[nodes_.size()];
    return std::ranges::find(steps, step) != steps.end();
  }

  VertexId find_open_vertex(const Pattern& pattern) {
    return context_.query.whole_rings
               ? deepest_open_vertex(pattern, context_.scratch(worker_).numbers)
               : 0;
  }

  bool may_lead_to_wanted(VertexId open_vertex, std::span<const Candidate> from_child) const {
    if (pattern_.edge_count() == 0 && from_child[0].extension.edge.type > context_.highest_start) {
      return false;
    }
    return !context_.query.whole_rings ||
           can_close_rings(pattern_, open_vertex, context_.query, from_child);
  }

  // Turns `pattern` from the node at `level` into its child, reports that, and builds its rows.
  Branch descend(std::size_t level, std::size_t child, Pattern& pattern, Arena& arena) {
    if (from_top_ && level == 0) {
      pattern = Pattern(context_.types, roots_[child]);
      return {};
    }
    const Node& node = nodes_[level];
    const std::span<Candidate> from_child = node.candidates.subspan(node.children[child]);
    pattern.push(from_child[0].extension.edge);
    if (!context_.reports_from_rows() && level + 1 >= route_.size() &&
        find_open_vertex(pattern) == 0) {
      const ClassCounts classes = classes_of(node, from_child[0].hits);
      if (reporter_.may_want(classes, pattern.edge_count())) {
        reporter_.report(
            worker_,
            {pattern, from_child[0].support, occurrences(node, from_child[0]), true, {}, classes});
      }
    }
    return descend_to(context_, worker_, pattern, node.segments, from_child,
                      reporter_.min_support(node.edges + 2), arena, &arena == &worker_.arena());
  }

  // Reports the current pattern unless it is subsumed. Returns the number of leading candidates
  // whose subtrees must still be searched.
  std::size_t report_unless_subsumed(const Node& node, bool has_whole_rings) {
    const bool compares = context_.query.selection != Selection::kAll;
    if (const auto cut_off =
            compares ? find_cut_off(context_, worker_, pattern_, node.segments, node.candidates)
                     : std::nullopt) {
      return *cut_off;
    }
    const std::uint64_t support = graphs_in(node.segments);
    const ClassCounts classes = classes_of(node, nullptr);
    if (has_whole_rings && nodes_.size() >= route_.size() &&
        reporter_.may_want(classes, node.edges) &&
        !(compares && has_subsuming_pattern(node, context_.query.subsuming_support(support)))) {
      if (context_.query.occurrences) list_occurrences(node.segments, graphs_);
      reporter_.report(worker_,
                       {pattern_, support, graphs_, true,
                        list_embeddings(context_, worker_, pattern_, node.segments), classes});
    }
    return node.candidates.size();
  }

  bool has_subsuming_pattern(const Node& node, std::uint64_t needed) {
    const auto subsumes = [&](const Candidate& candidate) {
      return candidate.support >= needed &&
             keeps_rings_whole(context_.types, candidate.extension.edge);
    };
    return std::ranges::any_of(node.candidates, subsumes) ||
           is_subsumed(context_, worker_, pattern_, node.segments, needed);
  }

  ClassCounts classes_of(const Node& node, const std::span<Hit>* hits) const {
    return context_.query.classes.split != nullptr ? count_classes(node.segments, hits)
                                                   : ClassCounts{};
  }

  std::span<const GraphId> occurrences(const Node& node, const Candidate& candidate) {
    if (!context_.query.occurrences) return {};
    list_occurrences(node.segments, candidate, graphs_);
    return graphs_;
  }

  const MiningContext& context_;
  Reporter& reporter_;
  Worker& worker_;
  WorkExporter* exporter_;
  const Route& route_;
  bool from_top_;
  Pattern pattern_;
  Branch branch_;                  // Of pattern_, until it is opened.
  ExtensionMask* mask_ = nullptr;  // Of its last edge, among its parent's candidates.
  const std::shared_ptr<const Projection>& first_projection_;
  std::vector<LabelId> roots_;
  std::vector<Node> nodes_;
  std::vector<GraphId> graphs_;
};

void SearchTask::run(Worker& worker) {
  Search search(*this, worker);
  search_tree(worker, search);
}

}  // namespace

std::vector<LabelId> root_labels(const EdgeTypes& types) {
  std::vector<LabelId> labels;
  for (LabelId label = 0; label < types.vertex_labels(); ++label) {
    const auto can_start = [&](TypeId type) { return type <= types[type].reverse; };
    if (std::ranges::any_of(types.leaving(label), can_start)) labels.push_back(label);
  }
  return labels;
}

TaskPtr make_search_task(const MiningContext& context, Reporter& reporter, Route route,
                         WorkExporter* exporter) {
  auto task = std::make_unique<SearchTask>(context, reporter, exporter);
  task->route = std::move(route);
  return task;
}

}  // namespace lode::internal
