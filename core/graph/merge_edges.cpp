#include "core/graph/merge_edges.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <mutex>
#include <numeric>
#include <set>

#include "core/base/bucket_sort.h"
#include "core/base/random.h"
#include "core/base/sorting.h"

namespace lode::internal {
namespace {

constexpr std::size_t kEdgesAtOnce = 1 << 13;

std::uint64_t pair_of(const Edge& edge) { return pack_pair(edge.from, edge.to); }

// Puts the lower end of each undirected edge first. Returns whether nothing else is left to do.
bool orient(std::span<Edge> edges, bool directed) {
  bool is_merged = true;
  std::uint64_t last = 0;
  for (Edge& edge : edges) {
    if (!directed && edge.from > edge.to) std::swap(edge.from, edge.to);
    is_merged = is_merged && edge.from != edge.to && pair_of(edge) > last;
    last = pair_of(edge);
  }
  return is_merged;
}

// What the threads share. Joined labels get provisional ids, from the end of the dictionary on.
struct Merging {
  GraphSet& graphs;
  const GraphOptions& options;
  const std::function<bool(const Edge&)>& counts;
  std::mutex mutex;
  MergedEdges totals;
  Dictionary joined;
};

// Merges one stretch of edges at a time, and keeps its buffers for the next.
class EdgeMerger {
 public:
  explicit EdgeMerger(Merging& merging) : merging_(merging) {}
  EdgeMerger(const EdgeMerger&) = delete;
  EdgeMerger& operator=(const EdgeMerger&) = delete;
  ~EdgeMerger() {
    const std::lock_guard lock(merging_.mutex);
    for (const auto count : kMergeCounts) merging_.totals.*count += totals_.*count;
  }

  // The edges are oriented, and start at the `vertices` vertices from `first` on. It leaves the
  // kept ones at the front, and returns their number.
  std::uint32_t merge(std::span<Edge> edges, VertexId first, std::size_t vertices) {
    sort_with_positions(edges, first, vertices);
    std::uint32_t kept = 0;
    for (std::size_t begin = 0, end = 0; begin < sorted_.size(); begin = end) {
      const Edge edge = edges[sorted_[begin].label];
      end = begin + 1;
      while (end < sorted_.size() && pair_of(sorted_[end]) == pair_of(edge)) ++end;
      if (edge.is_loop() && !merging_.options.keeps_loops) {
        totals_.self_loops += end - begin;
      } else if (end - begin == 1 && !edge.is_loop()) {
        sorted_[kept++] = edge;
      } else {
        labels_.clear();
        for (std::size_t i = begin; i < end; ++i) labels_.push_back(edges[sorted_[i].label].label);
        settle_labels(edge);
        for (const LabelId label : labels_) sorted_[kept++] = {edge.from, edge.to, label};
      }
    }
    std::copy_n(sorted_.data(), kept, edges.data());
    return kept;
  }

 private:
  // Fills sorted_ in order of (from, to, position), with the position in place of the label.
  void sort_with_positions(std::span<const Edge> edges, VertexId first, std::size_t vertices) {
    next_.assign(vertices + 1, 0);
    for (const Edge& edge : edges) ++next_[edge.from - first + 1];
    std::partial_sum(next_.begin(), next_.end(), next_.begin());
    sorted_.resize(edges.size());
    std::uint32_t position = 0;
    for (const Edge& edge : edges) {
      sorted_[next_[edge.from - first]++] = {edge.from, edge.to, position++};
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

  // Reduces labels_, which are those of one pair, to the ones that stay. `first` is the pair's
  // first edge in the input.
  void settle_labels(const Edge& first) {
    const std::size_t listed = labels_.size();
    sort_uniquely(labels_);
    const std::size_t distinct = labels_.size();
    if (const ParallelEdges rule = merging_.options.parallel_edges;
        distinct > 1 && rule != ParallelEdges::kKeep) {
      labels_.assign(1, rule == ParallelEdges::kJoin ? joined_label() : LabelId{first.label});
    }
    if (merging_.counts && !merging_.counts(first)) return;
    totals_.repeated += listed - distinct;
    totals_.parallel += distinct - labels_.size();
    totals_.kept_parallel += labels_.size() - 1;
    totals_.kept_loops += first.is_loop() ? labels_.size() : 0;
  }

  LabelId joined_label() {
    const Dictionary& given = merging_.graphs.edge_labels;
    std::set<std::string_view> texts;
    for (const LabelId label : labels_) texts.insert(given.text(label));
    std::string joined;
    for (const std::string_view text : texts) joined.append(text).push_back('+');
    joined.pop_back();
    const std::lock_guard lock(merging_.mutex);
    return given.size() + merging_.joined.intern(joined);
  }

  Merging& merging_;
  MergedEdges totals_;
  std::vector<std::uint32_t> next_;
  RawVector<Edge> sorted_;
  std::vector<LabelId> labels_;
};

std::span<Edge> edges_of(GraphSet& graphs, GraphId id) {
  return {graphs.edges.data() + graphs.first_edge[id],
          graphs.edges.data() + graphs.first_edge[id + 1]};
}

std::uint32_t merge_small_graph(GraphSet& graphs, GraphId id, EdgeMerger& merger) {
  const std::span<Edge> edges = edges_of(graphs, id);
  if (orient(edges, graphs.directed)) return static_cast<std::uint32_t>(edges.size());
  return merger.merge(edges, 0, graphs.graph(id).labels.size());
}

bool orient_in_parallel(std::span<Edge> edges, bool directed, const Parallel& parallel) {
  std::atomic<bool> is_merged = true;
  parallel.for_ranges(edges.size(), kEdgesAtOnce, [&](std::size_t begin, std::size_t end) {
    if (!orient(edges.subspan(begin, end - begin), directed)) is_merged = false;
  });
  for (std::size_t i = kEdgesAtOnce; is_merged && i < edges.size(); i += kEdgesAtOnce) {
    is_merged = pair_of(edges[i - 1]) < pair_of(edges[i]);
  }
  return is_merged;
}

// Deals the edges into buckets by ranges of their first ends, and merges each bucket apart.
std::uint32_t merge_large_graph(Merging& merging, GraphId id, const Parallel& parallel) {
  const std::span<Edge> edges = edges_of(merging.graphs, id);
  if (orient_in_parallel(edges, merging.graphs.directed, parallel)) {
    return static_cast<std::uint32_t>(edges.size());
  }
  constexpr std::size_t kSmallestBucket = 512;
  constexpr std::size_t kMostBuckets = 2048;
  const std::size_t vertices = merging.graphs.graph(id).labels.size();
  const auto shift = static_cast<unsigned>(
      std::bit_width(vertices / std::min(kMostBuckets, edges.size() / kSmallestBucket)));
  const std::size_t buckets = (vertices >> shift) + 1;
  BucketSort sort(edges.size(), buckets, parallel,
                  [&](std::size_t begin, std::size_t end, BucketSort::Counts counts) {
                    for (std::size_t i = begin; i < end; ++i) ++counts[edges[i].from >> shift];
                  });
  RawVector<Edge> dealt(edges.size());
  parallel.touch(dealt);
  sort.place([&](std::size_t begin, std::size_t end, BucketSort::Counts next) {
    for (std::size_t i = begin; i < end; ++i) dealt[next[edges[i].from >> shift]++] = edges[i];
  });

  std::vector<std::uint32_t> starts(buckets + 1);
  parallel.for_each(buckets, [&](std::size_t bucket) {
    starts[bucket + 1] =
        EdgeMerger(merging).merge(std::span(dealt).subspan(sort.start(bucket), sort.size(bucket)),
                                  static_cast<VertexId>(bucket << shift), std::size_t{1} << shift);
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  parallel.for_each(buckets, [&](std::size_t bucket) {
    std::copy_n(dealt.data() + sort.start(bucket), starts[bucket + 1] - starts[bucket],
                edges.data() + starts[bucket]);
  });
  return starts.back();
}

// Moves the graphs' kept edges together. `starts` has the new position of each run of graphs.
void close_gaps(GraphSet& graphs, std::span<const GraphId> cuts,
                std::span<const std::uint64_t> starts, std::span<const std::uint32_t> kept,
                const Parallel& parallel) {
  const GraphId last = graphs.size() - 1;
  if (starts.back() - kept[last] != graphs.first_edge[last]) {
    RawVector<Edge> edges(starts.back());
    parallel.for_each(cuts.size() - 1, [&](std::size_t run) {
      std::uint64_t at = starts[run];
      for (GraphId id = cuts[run]; id < cuts[run + 1]; at += kept[id++]) {
        std::copy_n(graphs.edges.data() + graphs.first_edge[id], kept[id], edges.data() + at);
        graphs.first_edge[id] = at;
      }
    });
    graphs.edges = std::move(edges);
  }
  graphs.edges.resize(graphs.first_edge.back() = starts.back());
}

// Numbers the joined labels in the order of their texts, which does not depend on the threads.
void settle_joined_labels(Merging& merging, const Parallel& parallel) {
  if (merging.joined.size() == 0) return;
  GraphSet& graphs = merging.graphs;
  const LabelId first = graphs.edge_labels.size();
  std::vector<LabelId> order(merging.joined.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](LabelId label) { return merging.joined.text(label); });
  std::vector<LabelId> ids(order.size());
  for (const LabelId label : order) {
    ids[label] = graphs.edge_labels.intern(merging.joined.text(label));
  }
  parallel.for_ranges(graphs.edges.size(), kEdgesAtOnce, [&](std::size_t begin, std::size_t end) {
    for (Edge& edge : std::span(graphs.edges).subspan(begin, end - begin)) {
      if (edge.label >= first) edge.label = ids[edge.label - first];
    }
  });
}

}  // namespace

void MergedEdges::record_in(LoadedGraphs& loaded) const {
  loaded.self_loops += self_loops;
  loaded.listed_edges -= self_loops;
  loaded.repeated_edges = repeated;
  loaded.parallel_edges = parallel;
  loaded.kept_loops = kept_loops;
  loaded.kept_parallel_edges = kept_parallel;
  loaded.graphs.has_parallel_edges = kept_parallel > 0;
}

MergedEdges merge_edges(GraphSet& graphs, const GraphOptions& options, const Parallel& parallel,
                        const std::function<bool(const Edge&)>& counts) {
  if (graphs.size() == 0) return {};
  // A graph is shared among the threads if it would hold the others up. Such a graph is larger than
  // a run, and so is the last of its run.
  constexpr std::size_t kSmallestShare = 256;
  const std::size_t large = std::max(kLargestRun, graphs.edges.size() / kSmallestShare);
  const std::vector<GraphId> cuts = cut_into_runs(graphs);
  Merging merging{graphs, options, counts};
  RawVector<std::uint32_t> kept(graphs.size());
  std::vector<std::uint64_t> starts(cuts.size());
  parallel.for_each(cuts.size() - 1, [&](std::size_t run) {
    EdgeMerger merger(merging);
    std::uint64_t total = 0;
    for (GraphId id = cuts[run]; id < cuts[run + 1] && edges_of(graphs, id).size() < large; ++id) {
      total += kept[id] = merge_small_graph(graphs, id, merger);
    }
    starts[run + 1] = total;
  });
  for (std::size_t run = 0; run + 1 < cuts.size(); ++run) {
    const GraphId id = cuts[run + 1] - 1;
    if (edges_of(graphs, id).size() >= large) {
      starts[run + 1] += kept[id] = merge_large_graph(merging, id, parallel);
    }
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  close_gaps(graphs, cuts, starts, kept, parallel);
  settle_joined_labels(merging, parallel);
  return merging.totals;
}

}  // namespace lode::internal
