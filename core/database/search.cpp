#include "core/database/search.h"

#include <algorithm>

#include "core/database/branching.h"
#include "core/database/counting.h"
#include "core/database/projection.h"
#include "runtime/tree_search.h"

namespace lode {
namespace {

// The labels at which a minimal code can start.
std::vector<LabelId> root_labels(const EdgeTypes& types) {
  std::vector<LabelId> labels;
  for (LabelId label = 0; label < types.vertex_labels(); ++label) {
    const auto can_start = [&](TypeId type) { return type <= types[type].reverse; };
    if (std::ranges::any_of(types.leaving(label), can_start)) labels.push_back(label);
  }
  return labels;
}

// A pattern that has been reported, with its rows: all that its subtree needs.
struct Subtree {
  Pattern pattern;
  Arena arena;
  Branch branch;
  std::shared_ptr<const Projection> projection;
};

TaskPtr make_subtree_task(const Workbench& bench, Reporter& reporter, Subtree subtree);

// One task's part of the search tree, for search_tree(). Above the patterns stands one more node,
// whose children are the single vertices.
class Search {
 public:
  Search(const Workbench& bench, Reporter& reporter, Worker& worker)
      : bench_(bench), reporter_(reporter), worker_(worker), pattern_(bench.types, 0) {}

  void run_from_top() {
    roots_ = root_labels(bench_.types);
    nodes_.emplace_back();
    search_tree(worker_, *this, roots_.size());
  }

  void run_from(Subtree& subtree) {
    pattern_ = std::move(subtree.pattern);
    search_tree(worker_, *this, open(subtree.branch, subtree.projection));
  }

  std::size_t enter(std::size_t child) {
    return open(descend(nodes_.size() - 1, child, pattern_, worker_.arena()),
                nodes_.back().projection);
  }

  void leave() {
    nodes_.pop_back();
    if (pattern_.edge_count() > 0) pattern_.pop();
  }

  TaskPtr detach(std::size_t level, std::size_t child) {
    Subtree subtree{pattern_, {}, {}, nodes_[level].projection};
    while (subtree.pattern.edge_count() > nodes_[level].edges) subtree.pattern.pop();
    subtree.branch = descend(level, child, subtree.pattern, subtree.arena);
    return make_subtree_task(bench_, reporter_, std::move(subtree));
  }

 private:
  struct Node {
    std::uint32_t edges = 0;
    std::span<const Segment> segments;
    std::span<const Candidate> candidates;
    std::span<const std::uint32_t> children;  // The candidates that are minimal.
    std::shared_ptr<const Projection> projection;
  };

  // Turns `pattern` from the node at `level` into its child, reports that, and builds its rows.
  Branch descend(std::size_t level, std::size_t child, Pattern& pattern, Arena& arena) {
    if (level == 0 && !roots_.empty()) {
      pattern = Pattern(bench_.types, roots_[child]);
      return seed_branch(bench_, roots_[child], arena);
    }
    const Node& node = nodes_[level];
    const std::span<const Candidate> from_child = node.candidates.subspan(node.children[child]);
    pattern.push(from_child[0].extension.edge);
    reporter_.report(worker_.index(),
                     {pattern, from_child[0].support, occurrences(node, from_child[0])});
    if (pattern.edge_count() >= bench_.query.max_edges) return {};
    return child_branch(bench_, worker_, pattern, node.segments, from_child, arena);
  }

  // Counts the current pattern's extensions, and returns the number of its children.
  std::size_t open(const Branch& branch, const std::shared_ptr<const Projection>& projection) {
    Node node{pattern_.edge_count(), branch.segments, {}, {}, {}};
    if (!branch.segments.empty())
      node.candidates = find_candidates(bench_, worker_, pattern_, branch);
    const auto children = worker_.arena().allocate<std::uint32_t>(node.candidates.size());
    std::size_t count = 0;
    for (std::uint32_t i = 0; i < node.candidates.size(); ++i) {
      if (node.candidates[i].minimal) children[count++] = i;
    }
    node.children = children.first(count);
    if (count > 0) node.projection = project(branch.segments, bench_.tuning, projection);
    nodes_.push_back(std::move(node));
    return count;
  }

  std::span<const GraphId> occurrences(const Node& node, const Candidate& candidate) {
    if (!bench_.query.occurrences) return {};
    graphs_.clear();
    for (std::size_t i = 0; i < node.segments.size(); ++i) {
      const Segment& segment = node.segments[i];
      for (const Hit hit : candidate.hits[i]) {
        graphs_.push_back(segment.shelf->graphs[segment.graphs[hit.group]].id);
      }
    }
    if (!std::ranges::is_sorted(graphs_)) std::ranges::sort(graphs_);
    return graphs_;
  }

  const Workbench& bench_;
  Reporter& reporter_;
  Worker& worker_;
  Pattern pattern_;
  std::vector<LabelId> roots_;
  std::vector<Node> nodes_;
  std::vector<GraphId> graphs_;
};

// Searches a subtree, or the whole tree if it has none.
class SearchTask : public Task {
 public:
  SearchTask(const Workbench& bench, Reporter& reporter, std::optional<Subtree> subtree)
      : bench_(bench), reporter_(reporter), subtree_(std::move(subtree)) {}

  void run(Worker& worker) override {
    Search search(bench_, reporter_, worker);
    if (subtree_) {
      search.run_from(*subtree_);
    } else {
      search.run_from_top();
    }
  }

  std::size_t bytes() const override { return subtree_ ? subtree_->arena.used_bytes() : 0; }

 private:
  const Workbench& bench_;
  Reporter& reporter_;
  std::optional<Subtree> subtree_;
};

TaskPtr make_subtree_task(const Workbench& bench, Reporter& reporter, Subtree subtree) {
  return std::make_unique<SearchTask>(bench, reporter, std::move(subtree));
}

}  // namespace

TaskPtr make_search_task(const Workbench& bench, Reporter& reporter) {
  return std::make_unique<SearchTask>(bench, reporter, std::nullopt);
}

}  // namespace lode
