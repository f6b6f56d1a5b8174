#include "core/graph/merge_edges.h"

#include <algorithm>
#include <mutex>
#include <numeric>
#include <optional>
#include <set>

#include "core/base/prefetch.h"
#include "core/base/random.h"

namespace lode::internal {
namespace {

constexpr std::size_t kEdgesAhead = 24;

std::uint64_t pair_of(const Edge& edge) { return pack_pair(edge.from, edge.to); }

bool is_strictly_sorted(std::span<const Edge> edges) {
  return std::ranges::adjacent_find(edges, std::greater_equal<>(), pair_of) == edges.end();
}

// Merges one graph at a time, and keeps its buffers for the next.
class EdgeMerger {
 public:
  EdgeMerger(GraphSet& graphs, const GraphOptions& options, std::mutex& dictionary_mutex)
      : graphs_(&graphs),
        rule_(options.parallel_edges),
        filter_(options.filter),
        dictionary_mutex_(&dictionary_mutex) {}

  // Leaves the kept edges at the start of the graph's range, and returns their number.
  std::size_t merge(GraphId id) {
    const GraphView graph = graphs_->graph(id);
    if (is_strictly_sorted(graph.edges)) return graph.edges.size();
    sort_with_positions(graph);
    std::optional<LabelConflict> conflict;
    std::size_t kept = 0;
    for (std::size_t begin = 0, end = 0; begin < sorted_.size(); begin = end) {
      if (begin + kEdgesAhead < sorted_.size()) {
        fetch_soon(&graph.edges[sorted_[begin + kEdgesAhead].label]);
      }
      Edge edge = graph.edges[sorted_[begin].label];
      labels_.assign(1, edge.label);
      for (end = begin + 1; end < sorted_.size() && pair_of(sorted_[end]) == pair_of(edge); ++end) {
        const LabelId label = graph.edges[sorted_[end].label].label;
        labels_.push_back(label);
        const std::uint64_t position = graphs_->first_edge[id] + sorted_[end].label;
        if (label != edge.label && (!conflict || position < conflict->second)) {
          conflict.emplace(graphs_->first_edge[id] + sorted_[begin].label, position);
        }
      }
      if (labels_.size() > 1)
        edge.label = merged_label(filter_ == nullptr || filter_->counts(edge));
      sorted_[kept++] = edge;
    }
    if (conflict && rule_ == ParallelEdges::kRefuse) throw LabelConflict(*conflict);
    std::copy_n(sorted_.data(), kept, graphs_->edges.data() + graphs_->first_edge[id]);
    return kept;
  }

  MergedEdges totals() const { return totals_; }

 private:
  // Fills sorted_ in order of (from, to, position), with the position in place of the label.
  void sort_with_positions(const GraphView& graph) {
    next_.assign(graph.labels.size() + 1, 0);
    for (const Edge& edge : graph.edges) ++next_[edge.from + 1];
    std::partial_sum(next_.begin(), next_.end(), next_.begin());
    sorted_.resize(graph.edges.size());
    std::uint32_t position = 0;
    for (const Edge& edge : graph.edges) {
      sorted_[next_[edge.from]++] = {edge.from, edge.to, position++};
    }
    std::uint32_t begin = 0;
    for (const std::uint32_t end : next_) {
      if (end - begin > 1) {
        std::ranges::sort(sorted_.begin() + begin, sorted_.begin() + end, {},
                          [](const Edge& edge) { return pack_pair(edge.to, edge.label); });
      }
      begin = end;
    }
  }

  // Merges `labels_`, the labels of one pair of vertices in input order, into one label.
  LabelId merged_label(bool counts) {
    const LabelId first = labels_.front();
    std::ranges::sort(labels_);
    const auto repeats = std::unique(labels_.begin(), labels_.end());
    if (counts) totals_.repeated += static_cast<std::uint64_t>(labels_.end() - repeats);
    labels_.erase(repeats, labels_.end());
    if (counts) totals_.parallel += labels_.size() - 1;
    if (labels_.size() == 1 || rule_ != ParallelEdges::kJoin) return first;

    const std::lock_guard lock(*dictionary_mutex_);
    std::set<std::string_view> texts;
    for (const LabelId label : labels_) texts.insert(graphs_->edge_labels.text(label));
    std::string joined;
    for (const std::string_view text : texts) joined.append(text).push_back('+');
    joined.pop_back();
    return graphs_->edge_labels.intern(joined);
  }

  GraphSet* graphs_;
  ParallelEdges rule_;
  const LoadFilter* filter_;
  std::mutex* dictionary_mutex_;
  MergedEdges totals_;
  std::vector<std::uint32_t> next_;
  RawVector<Edge> sorted_;
  std::vector<LabelId> labels_;
};

void close_gaps(GraphSet& graphs, std::span<const std::size_t> kept) {
  std::uint64_t end = 0;
  for (GraphId id = 0; id < graphs.size(); ++id) {
    const Edge* edges = graphs.edges.data() + graphs.first_edge[id];
    if (graphs.first_edge[id] != end) std::copy(edges, edges + kept[id], graphs.edges.data() + end);
    graphs.first_edge[id] = end;
    end += kept[id];
  }
  graphs.first_edge.back() = end;
  graphs.edges.resize(end);
}

}  // namespace

MergedEdges merge_edges(GraphSet& graphs, const GraphOptions& options, const Parallel& parallel) {
  const std::vector<GraphId> cuts = cut_into_runs(graphs);
  std::vector<std::size_t> kept(graphs.size());
  MergedEdges totals;
  std::mutex mutex;
  parallel.for_each(cuts.size() - 1, [&](std::size_t run) {
    EdgeMerger merger(graphs, options, mutex);
    for (GraphId id = cuts[run]; id < cuts[run + 1]; ++id) kept[id] = merger.merge(id);
    const std::lock_guard lock(mutex);
    totals.repeated += merger.totals().repeated;
    totals.parallel += merger.totals().parallel;
  });
  close_gaps(graphs, kept);
  return totals;
}

}  // namespace lode::internal
