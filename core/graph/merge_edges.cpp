#include "core/graph/merge_edges.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <mutex>
#include <numeric>
#include <optional>
#include <set>

#include "core/base/bucket_sort.h"
#include "core/base/random.h"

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

// Returns the first conflict among oriented edges, which must have one.
LabelConflict first_conflict(std::span<const Edge> edges, std::uint64_t first_position) {
  std::vector<std::uint32_t> order(edges.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t i) { return pair_of(edges[i]); });
  LabelConflict conflict(0, UINT64_MAX);
  std::uint32_t first = order[0];
  for (const std::uint32_t i : order) {
    if (pair_of(edges[i]) != pair_of(edges[first])) first = i;
    if (edges[i].from != edges[i].to && edges[i].label != edges[first].label &&
        first_position + i < conflict.second) {
      conflict = {first_position + first, first_position + i};
    }
  }
  return conflict;
}

// What the threads share. Joined labels get provisional ids, from the end of the dictionary on.
struct Merging {
  GraphSet& graphs;
  ParallelEdges rule;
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
    merging_.totals.self_loops += totals_.self_loops;
    merging_.totals.repeated += totals_.repeated;
    merging_.totals.parallel += totals_.parallel;
  }

  // The edges are oriented, and start at the `vertices` vertices from `first` on. It leaves the
  // kept ones at the front, and returns their number. A refused conflict changes and returns
  // nothing.
  std::optional<std::uint32_t> merge(std::span<Edge> edges, VertexId first, std::size_t vertices) {
    sort_with_positions(edges, first, vertices);
    std::uint32_t kept = 0;
    for (std::size_t begin = 0, end = 0; begin < sorted_.size(); begin = end) {
      Edge edge = edges[sorted_[begin].label];
      end = begin + 1;
      while (end < sorted_.size() && pair_of(sorted_[end]) == pair_of(edge)) ++end;
      if (edge.from == edge.to) {
        totals_.self_loops += end - begin;
        continue;
      }
      if (end - begin > 1) {
        labels_.clear();
        for (std::size_t i = begin; i < end; ++i) labels_.push_back(edges[sorted_[i].label].label);
        drop_repeated_labels(!merging_.counts || merging_.counts(edge));
        const ParallelEdges rule = merging_.rule;
        if (labels_.size() > 1 && rule == ParallelEdges::kRefuse) return std::nullopt;
        if (labels_.size() > 1 && rule == ParallelEdges::kJoin) edge.label = joined_label();
      }
      sorted_[kept++] = edge;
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

  void drop_repeated_labels(bool counts) {
    std::ranges::sort(labels_);
    const auto repeats = std::unique(labels_.begin(), labels_.end());
    if (counts) totals_.repeated += static_cast<std::uint64_t>(labels_.end() - repeats);
    labels_.erase(repeats, labels_.end());
    if (counts) totals_.parallel += labels_.size() - 1;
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
  if (const auto kept = merger.merge(edges, 0, graphs.graph(id).labels.size())) return *kept;
  throw first_conflict(edges, graphs.first_edge[id]);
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
  std::atomic<bool> has_conflict = false;
  parallel.for_each(buckets, [&](std::size_t bucket) {
    const auto kept =
        EdgeMerger(merging).merge(std::span(dealt).subspan(sort.start(bucket), sort.size(bucket)),
                                  static_cast<VertexId>(bucket << shift), std::size_t{1} << shift);
    if (!kept) has_conflict = true;
    starts[bucket + 1] = kept.value_or(0);
  });
  if (has_conflict) throw first_conflict(edges, merging.graphs.first_edge[id]);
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

MergedEdges merge_edges(GraphSet& graphs, ParallelEdges rule, const Parallel& parallel,
                        const std::function<bool(const Edge&)>& counts) {
  if (graphs.size() == 0) return {};
  // A graph is shared among the threads if it would hold the others up. Such a graph is larger than
  // a run, and so is the last of its run.
  constexpr std::size_t kSmallestShare = 256;
  const std::size_t large = std::max(kLargestRun, graphs.edges.size() / kSmallestShare);
  const std::vector<GraphId> cuts = cut_into_runs(graphs);
  Merging merging{graphs, rule, counts};
  RawVector<std::uint32_t> kept(graphs.size());
  std::vector<std::uint64_t> starts(cuts.size());
  std::optional<LabelConflict> conflict;
  try {
    parallel.for_each(cuts.size() - 1, [&](std::size_t run) {
      EdgeMerger merger(merging);
      std::uint64_t total = 0;
      for (GraphId id = cuts[run]; id < cuts[run + 1] && edges_of(graphs, id).size() < large;
           ++id) {
        total += kept[id] = merge_small_graph(graphs, id, merger);
      }
      starts[run + 1] = total;
    });
  } catch (const LabelConflict& found) {
    conflict = found;  // An earlier large graph may have one too.
  }
  for (std::size_t run = 0; run + 1 < cuts.size(); ++run) {
    const GraphId id = cuts[run + 1] - 1;
    if (conflict && conflict->second < graphs.first_edge[id + 1]) throw LabelConflict(*conflict);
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
