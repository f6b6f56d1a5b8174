#include "core/cluster/fsmh/shard_step.h"

#include <algorithm>

#include "core/database/search/branching.h"
#include "core/database/search/closure.h"
#include "core/database/search/counting.h"
#include "core/database/search/descent.h"
#include "core/database/search/inheritance.h"
#include "core/database/search/leaf_sampling.h"
#include "core/pattern/extensions.h"

namespace lode::internal {
namespace {

const CodeEdge& edge_of(const Candidate& candidate) { return candidate.extension.edge; }

// Both lists are in DFS order.
template <class Item, class EdgeOf>
const Item* find_edge(std::span<const Item> items, const CodeEdge& edge,
                      const EdgeOf& edge_of_item) {
  const auto place = std::ranges::lower_bound(items, edge, precedes, edge_of_item);
  return place != items.end() && std::invoke(edge_of_item, *place) == edge ? &*place : nullptr;
}

std::uint32_t graphs_with(const Candidate& candidate, std::size_t segments) {
  std::size_t graphs = 0;
  for (const std::span<Hit> hits : std::span(candidate.hits, segments)) graphs += hits.size();
  return static_cast<std::uint32_t>(graphs);
}

// Counting leaves hits on the worker's arena, and they must outlive the round.
void keep_hits(Candidate& candidate, ShardNode& node) {
  const auto kept = node.arena.allocate<std::span<Hit>>(node.branch.segments.size());
  for (std::size_t i = 0; i < kept.size(); ++i) {
    kept[i] =
        candidate.hits == nullptr ? std::span<Hit>() : node.arena.copy<Hit>(candidate.hits[i]);
  }
  candidate.hits = kept.data();
}

// Gives the candidates the columns of the node's rows. False if those lack one.
bool find_columns(const ShardNode& node, std::span<Candidate> wanted) {
  const Pattern& pattern = node.pattern;
  const bool has_new_vertex = pattern.edges().empty() || pattern.edges().back().forward();
  for (Candidate& candidate : wanted) {
    const CodeEdge edge = edge_of(candidate);
    if (has_new_vertex && edge.forward() && edge.from == pattern.rightmost()) continue;
    const Extension* const inherited = find_edge(node.branch.inherited, edge, &Extension::edge);
    if (inherited == nullptr) return false;
    candidate.extension = *inherited;
  }
  return true;
}

// The ordinary search counts a node's later siblings before it builds the node, which thus inherits
// their masks. Here they may have been counted in the same round.
void take_siblings_masks(ShardNode& node) {
  const std::span<const Candidate> later = node.from_here().subspan(1);
  for (Candidate& candidate : node.candidates) {
    CodeEdge edge = edge_of(candidate);
    if (!edge.forward()) continue;
    edge.to = node.parent->pattern.vertex_count();
    if (const Candidate* const sibling = find_edge(later, edge, edge_of)) {
      candidate.extension.mask = sibling->extension.mask;
    }
  }
}

}  // namespace

void ShardStep::open(ShardNodes nodes, std::uint64_t min_support, std::uint32_t deepest,
                     const Seed& seed) {
  std::vector<ShardNode*> opened;
  std::vector<ShardNode*> deepest_nodes;
  std::vector<ShardQuestion> questions;
  for (const std::shared_ptr<ShardNode>& node : nodes) {
    const bool is_opened = node->pattern.edge_count() < deepest;
    (is_opened ? opened : deepest_nodes).push_back(node.get());
    if (!is_opened) continue;
    questions.push_back({&node->pattern, node->support, min_support,
                         node->parent && node->from_here()[0].is_rigid});
  }
  if (context_.reports_from_rows()) {
    counter_.for_each(deepest_nodes.size(), [&](std::size_t i, Worker& worker) {
      build_whole(*deepest_nodes[i], worker);
    });
  }
  if (!questions.empty()) {
    counter_.count(
        questions, /*judges=*/true,
        [&](std::size_t i, Worker& worker) {
          list_extensions(*opened[i], questions[i], seed, worker);
        },
        [&](std::size_t i, std::vector<Candidate> wanted, Worker& worker) {
          complete_extensions(*opened[i], questions[i], std::move(wanted), worker);
          questions[i].bytes = opened[i]->arena.used_bytes();
        });
  }
  for (std::size_t i = 0; i < opened.size(); ++i) {
    ShardNode& node = *opened[i];
    node.candidates = std::move(questions[i].candidates);
    const auto cut_off = cut_off_by(questions[i].safe_edges, node.candidates, context_.types);
    node.promising = cut_off.value_or(node.candidates.size());
    node.is_subsumed = cut_off.has_value();
    node.bytes = questions[i].bytes;
    if (node.parent && can_learn_mask(node.pattern.edge_count())) {
      node.from_here()[0].extension.mask = questions[i].mask;
    }
  }
  for (ShardNode* const node : opened) {
    if (node->parent) take_siblings_masks(*node);
  }
  if (context_.query.selection != Selection::kAll) find_subsumed(nodes);
}

void ShardStep::list_extensions(ShardNode& node, ShardQuestion& question, const Seed& seed,
                                Worker& worker) const {
  if (node.parent) {
    // The step sees the child's support in this shard, and what it learns holds here alone.
    const std::span<Segment> parent = node.parent->branch.segments;
    const std::span<Candidate> here = worker.arena().copy<Candidate>(node.from_here());
    question.local_graphs = here[0].support = graphs_with(here[0], parent.size());
    if (question.local_graphs == 0) return;
    node.branch = descend_to(context_, worker, node.pattern, parent, here, question.local_need(),
                             node.arena, /*parent_outlives_child=*/true);
    node.projection = node.parent->projection;
    question.mask = here[0].extension.mask;
  } else {
    node.branch = seed(node, worker);
    node.projection = project_branch(context_, worker, node.branch, nullptr);
    question.local_graphs = graphs_in(node.branch.segments);
  }
  if (node.branch.segments.empty()) return;
  for (Candidate candidate : find_shard_candidates(context_, worker, node.pattern, node.branch,
                                                   question.local_need(), question.mask)) {
    keep_hits(candidate, node);
    question.candidates.push_back(candidate);
  }
  if (context_.query.selection != Selection::kAll && node.parent) {
    question.safe_edges = find_safe_edges(context_, worker, node.pattern, node.branch.segments);
  }
}

void ShardStep::build_whole(ShardNode& node, Worker& worker) const {
  node.branch = child_branch(context_, worker, node.pattern, node.parent->branch.segments,
                             node.from_here(), node.arena);
}

void ShardStep::complete_extensions(ShardNode& node, ShardQuestion& question,
                                    std::vector<Candidate> wanted, Worker& worker) const {
  const auto is_leaf_by_sample = [&] {
    const std::span<Candidate> here = worker.arena().copy<Candidate>(node.from_here());
    here[0].support = question.local_graphs;
    return proves_leaf(context_, worker, node.pattern, node.parent->branch.segments, here,
                       std::ranges::min(wanted, {}, &Candidate::support).support);
  };
  if (question.local_graphs == 0 || wanted.empty() ||
      (node.branch.segments.empty() && is_leaf_by_sample())) {
    for (Candidate& candidate : wanted) candidate.support = 0;
    question.candidates = std::move(wanted);
    return;
  }
  // What was infrequent in this shard may have cost the node its rows, or one of their columns.
  if (node.branch.segments.empty() || !find_columns(node, wanted)) {
    question.candidates.clear();
    build_whole(node, worker);
    find_columns(node, wanted);
  }
  count_unlisted(node, question, std::move(wanted), worker);
  if (node.parent && std::ranges::any_of(question.candidates, &Candidate::minimal)) {
    node.projection = project_branch(context_, worker, node.branch, node.projection);
  }
}

void ShardStep::count_unlisted(ShardNode& node, ShardQuestion& question,
                               std::vector<Candidate> wanted, Worker& worker) const {
  for (Candidate& candidate : wanted) {
    const Candidate* here = find_edge<Candidate>(question.candidates, edge_of(candidate), edge_of);
    const bool is_listed = here != nullptr;
    if (!is_listed) {
      const auto counted = count_extensions(context_, worker, node.pattern, node.branch.segments,
                                            {&candidate.extension, 1}, candidate.support);
      if (!counted.empty()) here = counted.data();
    }
    candidate.support = here != nullptr ? here->support : 0;
    if (here != nullptr) {
      candidate.extension = here->extension;
      candidate.hits = here->hits;
    }
    if (!is_listed && candidate.minimal) keep_hits(candidate, node);
  }
  question.candidates = std::move(wanted);
}

void ShardStep::find_subsumed(ShardNodes nodes) {
  std::vector<ShardNode*> doubtful;
  std::vector<ShardQuestion> questions;
  for (const std::shared_ptr<ShardNode>& node : nodes) {
    const std::uint64_t need = context_.query.subsuming_support(node->support);
    const auto subsumes = [&](const Candidate& candidate) { return candidate.support >= need; };
    node->is_subsumed = node->is_subsumed || std::ranges::any_of(node->candidates, subsumes);
    if (node->is_subsumed || !node->parent) continue;
    doubtful.push_back(node.get());
    questions.push_back({&node->pattern, node->support, need});
  }
  if (questions.empty()) return;
  counter_.count(
      questions, /*judges=*/false,
      [&](std::size_t i, Worker& worker) {
        const std::span<const Segment> segments = doubtful[i]->branch.segments;
        ShardQuestion& question = questions[i];
        question.local_graphs = graphs_in(segments);
        const auto found = find_any_extensions(context_, worker, *question.pattern, segments,
                                               question.local_need());
        question.candidates.assign(found.begin(), found.end());
      },
      [&](std::size_t i, std::vector<Candidate> wanted, Worker& worker) {
        for (Candidate& candidate : wanted) {
          candidate.extension = extension_in_whole_rows(doubtful[i]->pattern, edge_of(candidate));
        }
        count_unlisted(*doubtful[i], questions[i], std::move(wanted), worker);
      });
  for (std::size_t i = 0; i < doubtful.size(); ++i) {
    doubtful[i]->is_subsumed = !questions[i].candidates.empty();
  }
}

}  // namespace lode::internal
