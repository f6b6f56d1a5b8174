#include "core/counting/colours/host.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/base/bucket_sort.h"
#include "core/graph/union_edges.h"

namespace lode::internal {
namespace {

std::uint32_t highest_degree(const Templates& templates) {
  std::uint32_t most = 0;
  for (const PlainGraph& tree : templates.graphs) {
    std::vector<std::uint32_t> degrees(tree.labels.size());
    for (const Edge& edge : tree.edges) {
      most = std::max({most, ++degrees[edge.from], ++degrees[edge.to]});
    }
  }
  return most;
}

// Replaces each count by the sum up to and with it, and returns the total.
std::uint64_t sum_up(std::span<std::uint64_t> counts, const Parallel& parallel) {
  BucketSort sums(
      counts.size(), 1, parallel, [&](std::size_t begin, std::size_t end, BucketSort::Counts sum) {
        sum[0] = std::accumulate(counts.data() + begin, counts.data() + end, std::uint64_t{0});
      });
  sums.place([&](std::size_t begin, std::size_t end, BucketSort::Counts before) {
    counts[begin] += before[0];
    std::partial_sum(counts.data() + begin, counts.data() + end, counts.data() + begin);
  });
  return sums.total();
}

}  // namespace

// The network's links, grouped by ranges of their sources. Threads that take a range each then
// never touch the same vertex.
class Host::LinksByRange {
 public:
  // for_each_link(begin, end, visit) calls visit(from, to, kind) for a range of the `edges`.
  template <class ForEachLink>
  LinksByRange(std::size_t vertices, std::size_t edges, std::size_t kinds, const Parallel& parallel,
               const ForEachLink& for_each_link)
      : vertices_(vertices),
        kinds_(kinds),
        shift_(static_cast<unsigned>(std::bit_width(
            vertices / std::clamp<std::size_t>(edges / kFewestEdges, 1, kMostRanges)))),
        sort_(edges, ranges() * kinds, parallel,
              [&](std::size_t begin, std::size_t end, BucketSort::Counts counts) {
                for_each_link(begin, end, [&](VertexId from, VertexId, LinkKind kind) {
                  ++counts[bucket(from, kind)];
                });
              }),
        links_(sort_.total()) {
    sort_.place([&](std::size_t begin, std::size_t end, BucketSort::Counts next) {
      for_each_link(begin, end, [&](VertexId from, VertexId to, LinkKind kind) {
        links_[next[bucket(from, kind)]++] = {from, to};
      });
    });
  }

  std::size_t ranges() const { return (vertices_ >> shift_) + 1; }
  std::size_t first_vertex(std::size_t range) const { return std::min(vertices_, range << shift_); }

  // In the order of the edges.
  template <class Visit>
  void for_each(std::size_t range, const Visit& visit) const {
    for (LinkKind kind = 0; kind < kinds_; ++kind) {
      const std::size_t own = range * kinds_ + kind;
      for (std::size_t i = sort_.start(own); i < sort_.start(own + 1); ++i) {
        visit(links_[i].from, links_[i].to, kind);
      }
    }
  }

 private:
  static constexpr std::size_t kFewestEdges = 1024;
  static constexpr std::size_t kMostRanges = 512;

  struct Link {
    VertexId from;
    VertexId to;
  };

  std::size_t bucket(VertexId from, LinkKind kind) const {
    return (std::size_t{from} >> shift_) * kinds_ + kind;
  }

  std::size_t vertices_;
  std::size_t kinds_;
  unsigned shift_;
  BucketSort sort_;
  RawVector<Link> links_;
};

Host::Host(const GraphSet& graphs, const Templates& templates, const HostPart& part,
           const Parallel& parallel)
    : directed_(graphs.directed),
      most_degree_(highest_degree(templates)),
      ids_(part.ids),
      links_(2 * std::max<std::size_t>(1, templates.edge_labels.size())) {
  const std::vector<LabelId> vertex_labels =
      wanted_labels(graphs.vertex_labels, templates.vertex_labels);
  const std::vector<LabelId> edge_labels = wanted_labels(graphs.edge_labels, templates.edge_labels);
  const auto label_of = [&](VertexId vertex) { return vertex_labels[graphs.labels[vertex]]; };
  const LinksByRange found(
      graphs.labels.size(), graphs.edges.size(), links_.size(), parallel,
      [&](std::size_t begin, std::size_t end, const auto& visit) {
        for_each_union_edge(graphs, begin, end, [&](const Edge& edge) {
          const LabelId label = edge_labels[edge.label];
          if (edge.is_loop() ||
              std::max({label, label_of(edge.from), label_of(edge.to)}) == kUnwantedLabel) {
            return;
          }
          if (edge.from < part.owned) {
            visit(edge.from, edge.to, link_kind(label, false));
          }
          if (edge.to < part.owned) {
            visit(edge.to, edge.from, link_kind(label, directed_));
          }
        });
      });

  RawVector<std::uint8_t> degrees(graphs.labels.size());
  parallel.for_each(found.ranges(), [&](std::size_t range) {
    std::fill(degrees.data() + found.first_vertex(range),
              degrees.data() + found.first_vertex(range + 1), 0);
    found.for_each(range, [&](VertexId from, VertexId, LinkKind) {
      if (degrees[from] < most_degree_) ++degrees[from];
    });
  });
  if (part.complete_degrees) part.complete_degrees(degrees);

  const auto labels =
      static_cast<LabelId>(std::max<std::size_t>(1, templates.vertex_labels.size()));
  list_links(found,
             order_vertices(degrees, graphs.labels, vertex_labels, labels, part.owned, parallel),
             parallel);
}

RawVector<VertexId> Host::order_vertices(std::span<const std::uint8_t> degrees,
                                         std::span<const LabelId> labels,
                                         std::span<const LabelId> wanted, LabelId label_count,
                                         std::uint64_t owned, const Parallel& parallel) {
  const auto bucket_of = [&](std::size_t vertex) {
    return bucket(wanted[labels[vertex]], degrees[vertex]) + (vertex < owned ? 0 : 1);
  };
  const std::size_t buckets = bucket(label_count, most_degree_);
  BucketSort sort(degrees.size(), buckets, parallel,
                  [&](std::size_t begin, std::size_t end, BucketSort::Counts counts) {
                    for (std::size_t vertex = begin; vertex < end; ++vertex) {
                      if (degrees[vertex] > 0) ++counts[bucket_of(vertex)];
                    }
                  });
  for (std::size_t i = 0; i <= buckets; ++i) {
    bucket_starts_.push_back(static_cast<VertexId>(sort.start(i)));
  }
  local_.resize(sort.total());
  RawVector<VertexId> place(degrees.size());
  sort.place([&](std::size_t begin, std::size_t end, BucketSort::Counts next) {
    for (std::size_t vertex = begin; vertex < end; ++vertex) {
      place[vertex] = degrees[vertex] > 0 ? static_cast<VertexId>(next[bucket_of(vertex)]++) : 0;
      if (degrees[vertex] > 0) local_[place[vertex]] = static_cast<VertexId>(vertex);
    }
  });
  return place;
}

void Host::list_links(const LinksByRange& found, std::span<const VertexId> place,
                      const Parallel& parallel) {
  constexpr std::size_t kZeroedAtOnce = 1 << 15;
  for (LinkKind kind = 0; kind < links_.size(); kind += directed_ ? 1 : 2) {
    RawVector<std::uint64_t>& starts = links_[kind].starts;
    starts.resize(std::size_t{size()} + 1);
    parallel.spread(starts);
    parallel.for_ranges(starts.size(), kZeroedAtOnce, [&](std::size_t begin, std::size_t end) {
      std::fill(starts.data() + begin, starts.data() + end, 0);
    });
  }
  parallel.for_each(found.ranges(), [&](std::size_t range) {
    found.for_each(
        range, [&](VertexId from, VertexId, LinkKind kind) { ++links_[kind].starts[place[from]]; });
  });
  for (Links& links : links_) {
    links.targets.resize(sum_up(links.starts, parallel));
    parallel.spread(links.targets);
  }
  parallel.for_each(found.ranges(), [&](std::size_t range) {
    found.for_each(range, [&](VertexId from, VertexId to, LinkKind kind) {
      links_[kind].targets[--links_[kind].starts[place[from]]] = place[to];
    });
  });
}

VertexRange Host::candidates(LabelId label, std::uint32_t degree) const {
  return {bucket_starts_[bucket(label, most_degree_)], bucket_starts_[bucket(label, degree) + 2]};
}

std::vector<VertexRange> Host::owned_candidates(LabelId label, std::uint32_t degree) const {
  std::vector<VertexRange> ranges;
  for (std::size_t i = bucket(label, most_degree_); i <= bucket(label, degree); i += 2) {
    if (ranges.empty() || ranges.back().end != bucket_starts_[i]) {
      ranges.push_back({bucket_starts_[i], 0});
    }
    ranges.back().end = bucket_starts_[i + 1];
  }
  return ranges;
}

}  // namespace lode::internal
