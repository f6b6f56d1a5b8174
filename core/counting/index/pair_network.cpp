#include "core/counting/index/pair_network.h"

#include <bit>
#include <map>
#include <numeric>

#include "core/base/bucket_sort.h"
#include "core/base/random.h"
#include "core/graph/union_edges.h"

namespace lode::internal {

// Edges are first grouped by ranges of their sources, so that threads that take a range each never
// touch the same vertex.
class PairNetwork::Builder {
 public:
  Builder(PairNetwork& network, const GraphSet& graphs, const Templates& templates,
          const Parallel& parallel)
      : network_(network),
        graphs_(graphs),
        parallel_(parallel),
        edge_labels_(wanted_labels(graphs.edge_labels, templates.edge_labels)) {
    const std::size_t edge_labels = std::max<std::size_t>(1, templates.edge_labels.size());
    for (LinkKind kind = 0; kind < 2 * edge_labels; ++kind) network.kinds_.push_back({kind});
    network.no_edges_ = intern({});
    has_types_ = graphs.directed || graphs.has_parallel_edges || edge_labels > 1;
    has_loops_ = std::ranges::any_of(templates.graphs, [](const PlainGraph& graph) {
      return std::ranges::any_of(graph.edges, &Edge::is_loop);
    });
    order_vertices(templates);
  }

  void build(const CountTuning& tuning) {
    constexpr std::size_t kFewestEdges = 4096;
    constexpr std::size_t kMostRanges = 512;
    const std::size_t vertices = network_.size();
    const auto shift = static_cast<unsigned>(std::bit_width(
        vertices / std::clamp<std::size_t>(graphs_.edges.size() / kFewestEdges, 1, kMostRanges)));
    const std::size_t ranges = (vertices >> shift) + 1;
    BucketSort sort(graphs_.edges.size(), ranges, parallel_,
                    [&](std::size_t begin, std::size_t end, BucketSort::Counts counts) {
                      for_each_half(begin, end, [&](const Edge& half) {
                        ++counts[std::size_t{half.from} >> shift];
                      });
                    });
    RawVector<Edge> halves(sort.total());
    sort.place([&](std::size_t begin, std::size_t end, BucketSort::Counts next) {
      for_each_half(begin, end, [&](const Edge& half) {
        halves[next[std::size_t{half.from} >> shift]++] = half;
      });
    });
    network_.arcs_.resize(vertices);
    network_.targets_.resize(halves.size());
    network_.types_.resize(has_types_ ? halves.size() : 0);
    network_.loops_.resize(has_loops_ ? vertices : 0);
    const std::size_t labels = network_.label_starts_.size() - 1;
    if (labels > 1 && vertices * labels <= tuning.label_offsets_per_arc * halves.size()) {
      network_.label_offsets_.resize(vertices * (labels + 1));
    }
    parallel_.spread(network_.arcs_);
    parallel_.spread(network_.targets_);
    parallel_.for_each(ranges, [&](std::size_t range) {
      const auto first_of = [&](std::size_t i) {
        return static_cast<VertexId>(std::min(vertices, i << shift));
      };
      list_arcs({first_of(range), first_of(range + 1)},
                std::span(halves).subspan(sort.start(range), sort.size(range)), sort.start(range));
    });
  }

 private:
  static constexpr VertexId kLeftOut = UINT32_MAX;
  using Known = std::map<std::vector<LinkKind>, PairType>;

  void order_vertices(const Templates& templates) {
    const std::vector<LabelId> wanted =
        wanted_labels(graphs_.vertex_labels, templates.vertex_labels);
    const std::size_t labels = std::max<std::size_t>(1, templates.vertex_labels.size());
    const auto label_of = [&](std::size_t id) { return wanted[graphs_.labels[id]]; };
    BucketSort sort(graphs_.labels.size(), labels, parallel_,
                    [&](std::size_t begin, std::size_t end, BucketSort::Counts counts) {
                      for (std::size_t id = begin; id < end; ++id) {
                        if (label_of(id) != kUnwantedLabel) ++counts[label_of(id)];
                      }
                    });
    for (std::size_t label = 0; label <= labels; ++label) {
      network_.label_starts_.push_back(static_cast<VertexId>(sort.start(label)));
    }
    network_.ids_.resize(sort.total());
    places_.resize(graphs_.labels.size());
    sort.place([&](std::size_t begin, std::size_t end, BucketSort::Counts next) {
      for (std::size_t id = begin; id < end; ++id) {
        places_[id] =
            label_of(id) == kUnwantedLabel ? kLeftOut : static_cast<VertexId>(next[label_of(id)]++);
        if (places_[id] != kLeftOut) network_.ids_[places_[id]] = static_cast<VertexId>(id);
      }
    });
  }

  // Visits each wanted edge from both its ends, with its kind in place of its label.
  template <class Visit>
  void for_each_half(std::size_t begin, std::size_t end, const Visit& visit) const {
    for_each_union_edge(graphs_, begin, end, [&](const Edge& edge) {
      const LabelId label = edge_labels_[edge.label];
      const VertexId from = places_[edge.from];
      const VertexId to = places_[edge.to];
      if (label == kUnwantedLabel || from == kLeftOut || to == kLeftOut) return;
      if (from != to || has_loops_) visit(Edge{from, to, link_kind(label, false)});
      if (from != to) visit(Edge{to, from, link_kind(label, graphs_.directed)});
    });
  }

  void list_arcs(VertexRange range, std::span<const Edge> halves, std::uint64_t arc) {
    std::vector<std::size_t> ends(range.size() + 1);
    for (const Edge& half : halves) ++ends[half.from - range.begin + 1];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    RawVector<std::uint64_t> sorted(halves.size());
    for (const Edge& half : halves) {
      sorted[ends[half.from - range.begin]++] = pack_pair(half.to, half.label);
    }
    Known known;
    std::uint64_t* next = sorted.data();
    for (VertexId vertex = range.begin; vertex < range.end; ++vertex) {
      std::uint64_t* const end = sorted.data() + ends[vertex - range.begin];
      if (!std::is_sorted(next, end)) std::sort(next, end);
      network_.arcs_[vertex].begin = arc;
      if (has_loops_) network_.loops_[vertex] = network_.no_edges_;
      while (next != end) {
        const std::uint64_t* const first = next;
        const auto target = static_cast<VertexId>(*next++ >> 32);
        while (next != end && *next >> 32 == target) ++next;
        const PairType type =
            next == first + 1 ? static_cast<LinkKind>(*first) : type_of({first, next}, known);
        if (target == vertex) {
          network_.loops_[vertex] = type;
          continue;
        }
        if (has_types_) network_.types_[arc] = type;
        network_.targets_[arc++] = target;
      }
      network_.arcs_[vertex].end = arc;
      if (!network_.label_offsets_.empty()) list_label_offsets(vertex);
    }
  }

  void list_label_offsets(VertexId vertex) {
    const ArcRange arcs = network_.arcs(vertex);
    std::uint32_t* next = &network_.label_offsets_[vertex * network_.label_starts_.size()];
    std::uint32_t offset = 0;
    for (const VertexId first : network_.label_starts_) {
      while (offset < arcs.size() && network_.target(arcs.begin + offset) < first) ++offset;
      *next++ = offset;
    }
  }

  // A range remembers the types that it has met, so it seldom takes the lock.
  PairType type_of(std::span<const std::uint64_t> halves, Known& known) {
    std::vector<LinkKind> kinds;
    kinds.reserve(halves.size());
    for (const std::uint64_t half : halves) kinds.push_back(static_cast<LinkKind>(half));
    const auto [place, is_new] = known.try_emplace(std::move(kinds));
    if (is_new) place->second = intern(place->first);
    return place->second;
  }

  PairType intern(const std::vector<LinkKind>& kinds) {
    const std::lock_guard lock(mutex_);
    const auto [place, is_new] = known_.try_emplace(kinds, network_.kinds_.size());
    if (is_new) network_.kinds_.push_back(kinds);
    return place->second;
  }

  PairNetwork& network_;
  const GraphSet& graphs_;
  const Parallel& parallel_;
  std::vector<LabelId> edge_labels_;
  bool has_types_ = false;
  bool has_loops_ = false;
  RawVector<VertexId> places_;
  std::mutex mutex_;
  Known known_;
};

PairNetwork::PairNetwork(const GraphSet& graphs, const Templates& templates,
                         const CountTuning& tuning, const Parallel& parallel)
    : directed_(graphs.directed), input_size_(graphs.labels.size()) {
  Builder(*this, graphs, templates, parallel).build(tuning);
}

std::vector<double> PairNetwork::weights_of(std::span<const LinkKind> kinds) const {
  std::vector<double> weights(kinds_.size(), 1);
  for (std::size_t type = 0; type < weights.size(); ++type) {
    for (const LinkKind kind : kinds) {
      weights[type] *= static_cast<double>(std::ranges::count(kinds_[type], kind));
    }
  }
  return weights;
}

bool PairNetwork::has_odd_cycle() const {
  std::call_once(odd_cycle_is_known_, [this] {
    std::vector<std::int8_t> sides(size());
    std::vector<VertexId> stack;
    for (VertexId root = 0; root < size() && !has_odd_cycle_; ++root) {
      if (sides[root] != 0) continue;
      sides[root] = 1;
      for (stack.push_back(root); !stack.empty();) {
        const VertexId vertex = stack.back();
        stack.pop_back();
        for (std::uint64_t arc = arcs_[vertex].begin; arc < arcs_[vertex].end; ++arc) {
          std::int8_t& side = sides[targets_[arc]];
          has_odd_cycle_ = has_odd_cycle_ || side == sides[vertex];
          if (side != 0) continue;
          side = static_cast<std::int8_t>(-sides[vertex]);
          stack.push_back(targets_[arc]);
        }
      }
    }
  });
  return has_odd_cycle_;
}

}  // namespace lode::internal
