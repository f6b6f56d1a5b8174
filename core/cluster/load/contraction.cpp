// Multilevel partitioning by star contraction. In each round every cluster of vertices tosses a
// coin, and each tail joins the head that it is most strongly linked to. Once the graph of clusters
// is small, the root grows the parts in it, and the vertices take the parts of their clusters.

#include "core/cluster/load/contraction.h"

#include <numeric>
#include <queue>

#include "core/base/random.h"

namespace lode::internal {
namespace {

// A cluster is named by one of its vertices, and its links are kept at that one's home.
struct ClusterLink {
  VertexId from;
  VertexId to;
  std::uint32_t weight;
};

std::uint64_t ends_of(const ClusterLink& link) { return pack_pair(link.from, link.to); }

template <class Item>
std::vector<Bytes> pack_lists(std::vector<std::vector<Item>>& lists) {
  std::vector<Packer> messages(lists.size());
  for (std::size_t i = 0; i < lists.size(); ++i) messages[i].raw<Item>(std::exchange(lists[i], {}));
  return take_all(messages);
}

// Fills one part after another, each time with the cluster that is most strongly linked to it.
// `ids` ascend, `links` are sorted, and `loads` gets the parts' sizes.
std::vector<PartId> grow_parts(std::span<const VertexId> ids, std::span<const std::uint32_t> sizes,
                               std::span<const ClusterLink> links, std::uint64_t part_size,
                               std::vector<std::uint64_t>& loads) {
  constexpr PartId kUnplaced = UINT32_MAX;
  std::vector<PartId> part_of(ids.size(), kUnplaced);
  std::size_t seed = 0;
  for (PartId part = 0; part < loads.size(); ++part) {
    std::vector<std::uint64_t> pull(ids.size());
    std::priority_queue<std::pair<std::uint64_t, std::size_t>> frontier;
    while (loads[part] < part_size || part + 1 == loads.size()) {
      while (seed < ids.size() && part_of[seed] != kUnplaced) ++seed;
      if (seed == ids.size()) return part_of;
      const std::size_t next = frontier.empty() ? seed : frontier.top().second;
      if (!frontier.empty()) frontier.pop();
      if (part_of[next] != kUnplaced) continue;
      part_of[next] = part;
      loads[part] += sizes[next];
      const auto first = std::ranges::lower_bound(links, ids[next], {}, &ClusterLink::from);
      const auto end = std::ranges::upper_bound(links, ids[next], {}, &ClusterLink::from);
      for (const ClusterLink& link : std::span(first, end)) {
        const auto other =
            static_cast<std::size_t>(std::ranges::lower_bound(ids, link.to) - ids.begin());
        if (part_of[other] == kUnplaced) frontier.emplace(pull[other] += link.weight, other);
      }
    }
  }
  return part_of;
}

class Contraction {
 public:
  Contraction(const ScatteredNetwork& network, const Homes& homes, PartId parts)
      : homes_(homes),
        cluster_(homes.cluster()),
        first_(homes.first()),
        parts_(parts),
        largest_(homes.vertices() / parts / kClustersPerPart + 2),
        sizes_(homes.count(), 1),
        heads_(homes.count()) {
    std::iota(heads_.begin(), heads_.end(), first_);
    std::vector<std::vector<ClusterLink>> outgoing(cluster_.size());
    for (const ScatteredNetwork::Edges& chunk : network.edges) {
      for (const Edge& edge : chunk.edges) {
        if (edge.from == edge.to) continue;
        outgoing[homes.home_of(edge.from)].push_back({edge.from, edge.to, 1});
        outgoing[homes.home_of(edge.to)].push_back({edge.to, edge.from, 1});
      }
    }
    send_links(outgoing);
  }

  std::optional<std::vector<PartId>> run() {
    // The root may get about as many links as it began with, and fewer make better parts.
    constexpr std::uint64_t kFewLinks = 1 << 12;
    constexpr int kPatience = 4;
    std::uint64_t links = count_links();
    const std::uint64_t most = std::max(links / cluster_.size(), 16 * kFewLinks);
    for (int poor_rounds = 0; links > std::max(most / 16, kFewLinks) && poor_rounds < kPatience;) {
      merge_stars();
      const std::uint64_t before = std::exchange(links, count_links());
      poor_rounds = links > before - before / 16 ? poor_rounds + 1 : 0;
    }
    if (links > most) return std::nullopt;
    std::vector<PartId> part_of = place_clusters();
    for (std::size_t round = joined_.size(); round-- > 0;) {
      FetchedEntries head_parts;
      for (const VertexId local : joined_[round]) head_parts.want(heads_[local]);
      head_parts.fetch(homes_, part_of);
      for (const VertexId local : joined_[round]) part_of[local] = head_parts[heads_[local]];
    }
    return part_of;
  }

 private:
  static constexpr std::uint64_t kClustersPerPart = 16;

  std::uint64_t count_links() const { return cluster_.sum({links_.size()})[0]; }
  bool is_head(VertexId vertex) const { return mix_bits(pack_pair(vertex, round())) % 2 == 0; }
  std::uint32_t round() const { return static_cast<std::uint32_t>(joined_.size()); }

  void send_links(std::vector<std::vector<ClusterLink>>& outgoing) {
    links_ = std::vector<ClusterLink>();
    for (Bytes& bytes : cluster_.exchange(pack_lists(outgoing))) {
      Unpacker(std::exchange(bytes, {})).append_raw(links_);
    }
    std::ranges::sort(links_, {}, ends_of);
    std::size_t kept = 0;
    for (const ClusterLink& link : links_) {
      if (kept > 0 && ends_of(links_[kept - 1]) == ends_of(link)) {
        links_[kept - 1].weight += link.weight;
      } else {
        links_[kept++] = link;
      }
    }
    links_.resize(kept);
  }

  // Each tail's request to a head, by the head's home. Its weight is the tail's size.
  std::vector<std::vector<ClusterLink>> choose_heads(const FetchedEntries& sizes) const {
    std::vector<std::vector<ClusterLink>> requests(cluster_.size());
    for (auto link = links_.begin(); link != links_.end();) {
      const VertexId tail = link->from;
      const std::uint32_t size = sizes_[tail - first_];
      double strongest = 0;
      double best = 0;
      VertexId head = tail;
      for (; link != links_.end() && link->from == tail; ++link) {
        if (is_head(tail) || size + sizes[link->to] > largest_) continue;
        const double strength = static_cast<double>(link->weight) / sizes[link->to];
        strongest = std::max(strongest, strength);
        if (!is_head(link->to) || strength <= best) continue;
        best = strength;
        head = link->to;
      }
      // A weak link would join what belongs apart, so the tail waits for another round.
      if (head != tail && 2 * best >= strongest) {
        requests[homes_.home_of(head)].push_back({tail, head, size});
      }
    }
    return requests;
  }

  void merge_stars() {
    FetchedEntries neighbours;
    for (const ClusterLink& link : links_) neighbours.want(link.to);
    neighbours.fetch(homes_, sizes_);
    std::vector<std::vector<ClusterLink>> outgoing = choose_heads(neighbours);
    std::vector<ClusterLink> requests;
    for (const Bytes& bytes : cluster_.exchange(pack_lists(outgoing))) {
      Unpacker(bytes).append_raw(requests);
    }
    for (const ClusterLink& request : requests) {
      std::uint32_t& size = sizes_[request.to - first_];
      if (size + request.weight > largest_) continue;
      size += request.weight;
      outgoing[homes_.home_of(request.from)].push_back(request);
    }
    std::vector<VertexId>& joined = joined_.emplace_back();
    for (const Bytes& bytes : cluster_.exchange(pack_lists(outgoing))) {
      Unpacker(bytes).raw(requests);
      for (const ClusterLink& accepted : requests) {
        heads_[joined.emplace_back(accepted.from - first_)] = accepted.to;
        sizes_[joined.back()] = 0;
      }
    }
    neighbours.fetch(homes_, heads_);
    for (const ClusterLink& link : links_) {
      const ClusterLink merged{heads_[link.from - first_], neighbours[link.to], link.weight};
      if (merged.from != merged.to) outgoing[homes_.home_of(merged.from)].push_back(merged);
    }
    send_links(outgoing);
  }

  // The root places the clusters that have links. The others fill the parts up.
  std::vector<PartId> place_clusters() {
    std::vector<VertexId> linked;
    std::vector<std::uint32_t> sizes;
    for (const ClusterLink& link : links_) {
      if (!linked.empty() && linked.back() == link.from) continue;
      linked.push_back(link.from);
      sizes.push_back(std::exchange(sizes_[link.from - first_], 0));
    }
    Packer own;
    own.raw<VertexId>(linked);
    own.raw<std::uint32_t>(sizes);
    own.raw<ClusterLink>(links_);
    const std::uint64_t part_size = homes_.vertices() / parts_ + 1;
    std::vector<std::uint64_t> loads(parts_);
    std::vector<Bytes> answers =
        grow_at_root(cluster_.gather_at_root(own.take()), part_size, loads);
    std::vector<PartId> placed;
    Unpacker(cluster_.exchange(std::move(answers))[0]).raw(placed);
    std::vector<PartId> part_of(sizes_.size());
    for (std::size_t i = 0; i < linked.size(); ++i) part_of[linked[i] - first_] = placed[i];

    loads = cluster_.sum(std::move(loads));
    const auto room_in = [&](PartId part) { return part_size - std::min(part_size, loads[part]); };
    std::uint64_t filled =
        prefix_sum(std::accumulate(sizes_.begin(), sizes_.end(), std::uint64_t{0}), cluster_)
            .before;
    PartId part = 0;
    for (std::size_t local = 0; local < sizes_.size(); filled += sizes_[local++]) {
      while (part + 1 < parts_ && filled >= room_in(part)) filled -= room_in(part++);
      if (sizes_[local] > 0) part_of[local] = part;
    }
    return part_of;
  }

  std::vector<Bytes> grow_at_root(const std::vector<Bytes>& messages, std::uint64_t part_size,
                                  std::vector<std::uint64_t>& loads) const {
    std::vector<Packer> answers(cluster_.size());
    if (!cluster_.is_root()) return take_all(answers);
    std::vector<VertexId> ids;
    std::vector<std::uint32_t> sizes;
    std::vector<ClusterLink> links;
    std::vector<std::size_t> starts{0};
    for (const Bytes& bytes : messages) {
      Unpacker message(bytes);
      message.append_raw(ids);
      message.append_raw(sizes);
      message.append_raw(links);
      starts.push_back(ids.size());
    }
    const std::vector<PartId> part_of = grow_parts(ids, sizes, links, part_size, loads);
    for (unsigned rank = 0; rank < cluster_.size(); ++rank) {
      answers[rank].raw(std::span(part_of).subspan(starts[rank], starts[rank + 1] - starts[rank]));
    }
    return take_all(answers);
  }

  const Homes& homes_;
  Cluster& cluster_;
  VertexId first_;
  PartId parts_;
  std::uint64_t largest_;
  std::vector<std::uint32_t> sizes_;  // Of the clusters that this rank's vertices name, or 0.
  std::vector<VertexId> heads_;       // The cluster that each has joined, or itself.
  std::vector<std::vector<VertexId>> joined_;  // By round.
  std::vector<ClusterLink> links_;             // Sorted.
};

}  // namespace

std::optional<std::vector<PartId>> partition_by_contraction(const ScatteredNetwork& network,
                                                            const Homes& homes, PartId parts) {
  return Contraction(network, homes, parts).run();
}

}  // namespace lode::internal
