#include "core/database/match/trie_search.h"

#include <algorithm>

#include "core/database/embeddings/seeding.h"
#include "core/database/search/branching.h"
#include "core/database/search/counting.h"

namespace lode::internal {
namespace {

class TrieSearch {
 public:
  TrieSearch(const CodeTrie& trie, const MiningContext& context, Worker& worker, LabelId label,
             const TrieVisitor& visit)
      : trie_(trie),
        context_(context),
        worker_(worker),
        arena_(worker.arena()),
        visit_(visit),
        pattern_(context.types, label) {}

  // It keeps its own stack, as a pattern may be of any size.
  void run(std::uint32_t root, GraphId begin, GraphId end) {
    const Arena::Mark mark = arena_.mark();
    const std::span<VertexId> columns = arena_.allocate<VertexId>(1);
    columns[0] = 0;
    open({mark, trie_.children(root),
          seed_segments(context_, worker_, pattern_.label(0), begin, end, arena_), columns});
    while (!stack_.empty()) {
      if (!stack_.back().candidates.empty()) {
        enter_next_child();
        continue;
      }
      arena_.release(stack_.back().mark);
      stack_.pop_back();
      if (!stack_.empty()) pattern_.pop();
    }
  }

 private:
  struct Step {
    Arena::Mark mark;
    std::span<const std::uint32_t> children;  // Those that are left.
    std::span<const Segment> segments;
    std::span<const VertexId> columns;      // The vertex in each column of a bit-set row.
    std::span<const Candidate> candidates;  // The children that are left and that some graph holds.
  };

  void open(Step step) {
    worker_.check_cancelled();
    const std::span<Extension> extensions = arena_.allocate<Extension>(step.children.size());
    for (std::size_t i = 0; i < extensions.size(); ++i) {
      const CodeEdge& edge = trie_[step.children[i]].edge;
      const auto column = std::ranges::find(step.columns, std::min(edge.from, edge.to));
      extensions[i] = {edge, context_.types[edge.type].ordinal,
                       static_cast<std::uint32_t>(column - step.columns.begin())};
    }
    step.candidates = count_extensions(context_, worker_, pattern_, step.segments, extensions, 1);
    stack_.push_back(step);
  }

  void enter_next_child() {
    Step& step = stack_.back();
    const Candidate& candidate = step.candidates[0];
    step.candidates = step.candidates.subspan(1);
    while (trie_[step.children[0]].edge != candidate.extension.edge) {
      step.children = step.children.subspan(1);
    }
    const std::uint32_t node = step.children[0];
    pattern_.push(candidate.extension.edge);
    if (!trie_.patterns(node).empty()) visit(node, step.segments, candidate);
    if (trie_.children(node).empty()) return pattern_.pop();

    const Arena::Mark mark = arena_.mark();
    const std::span<VertexId> columns = arena_.allocate<VertexId>(step.columns.size() + 1);
    const std::span<std::uint32_t> kept = arena_.allocate<std::uint32_t>(step.columns.size());
    columns[0] = pattern_.rightmost();
    std::size_t count = 0;
    for (std::uint32_t column = 0; column < step.columns.size(); ++column) {
      const VertexId vertex = step.columns[column];
      if (vertex == columns[0] ||
          (trie_[node].later_vertices & CodeTrie::vertex_bit(vertex)) == 0) {
        continue;
      }
      kept[count] = column;
      columns[++count] = vertex;
    }
    open({mark, trie_.children(node),
          child_segments(context_, worker_, pattern_, step.segments, candidate, kept.first(count),
                         arena_),
          columns.first(count + 1)});
  }

  void visit(std::uint32_t node, std::span<const Segment> segments, const Candidate& candidate) {
    graphs_.resize(candidate.support);
    StoredGraph* next = graphs_.data();
    for (std::size_t i = 0; i < segments.size(); ++i) {
      const GraphStore* const store = segments[i].store;
      for (const Hit hit : candidate.hits[i]) {
        const std::uint32_t position = segments[i].graphs[hit.group];
        *next++ = {store->graphs[position].id, position, store};
      }
    }
    visit_(node, pattern_, graphs_);
  }

  const CodeTrie& trie_;
  const MiningContext& context_;
  Worker& worker_;
  Arena& arena_;
  const TrieVisitor& visit_;
  Pattern pattern_;
  std::vector<Step> stack_;
  RawVector<StoredGraph> graphs_;
};

}  // namespace

void search_trie(const CodeTrie& trie, GraphId begin, GraphId end, const MiningContext& context,
                 Worker& worker, const TrieVisitor& visit) {
  for (const std::uint32_t root : trie.children(CodeTrie::kRoot)) {
    if (!trie.children(root).empty()) {
      TrieSearch(trie, context, worker, trie[root].edge.type, visit).run(root, begin, end);
    }
  }
}

}  // namespace lode::internal
