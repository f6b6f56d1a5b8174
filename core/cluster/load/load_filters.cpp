#include "core/cluster/load/load_filters.h"

#include <fmt/format.h>
#include <bit>

#include "core/base/bits.h"
#include "core/base/error.h"

namespace lode::internal {
namespace {

// Numbers the set bits of `words` consecutively, and appends them to `members`. The numbers start
// at the size that `members` had.
class BitPositions {
 public:
  BitPositions(const std::vector<std::uint64_t>& words, std::vector<VertexId>& members)
      : words_(words) {
    for (std::size_t i = 0; i < words.size(); ++i) {
      before_.push_back(static_cast<VertexId>(members.size()));
      for (std::uint64_t bits = words[i]; bits != 0; bits = without_lowest_bit(bits)) {
        members.push_back(static_cast<VertexId>(64 * i) +
                          static_cast<VertexId>(std::countr_zero(bits)));
      }
    }
  }

  VertexId of(VertexId member) const {
    return before_[member / 64] +
           count_bits(words_[member / 64] & low_bits<std::uint64_t>(member % 64));
  }

 private:
  const std::vector<std::uint64_t>& words_;
  std::vector<VertexId> before_;
};

void refuse_past_last_id(std::uint64_t vertex) {
  if (vertex < kMostIds) return;
  throw InputError(
      fmt::format("the network has over {} vertices, which is the limit; split it", kMostIds));
}

}  // namespace

bool VertexCounter::keeps_vertex(std::uint64_t vertex) {
  if (stops_ && is_past_first_graph_) throw SecondGraph();
  refuse_past_last_id(vertex);
  is_interleaved_ = edges_ > 0;
  ++vertices_;
  return false;
}

bool VertexCounter::keeps_edge(Edge& /*edge*/, std::uint64_t /*first_vertex*/) {
  constexpr std::uint64_t kConvincingEdges = 4096;
  if (++edges_ > kConvincingEdges && !is_interleaved_) throw Done();
  return false;
}

void VertexCounter::end_graph() {
  if (std::exchange(is_past_first_graph_, true) && stops_) throw SecondGraph();
}

ShardFilter::ShardFilter(const Cluster& cluster, Balance balance)
    : rank_(cluster.rank()), balance_(balance) {
  for (unsigned rank = 1; rank < cluster.size(); ++rank) others_.emplace(0, rank);
}

bool ShardFilter::keeps_edge(Edge& /*edge*/, std::uint64_t /*first_vertex*/) {
  if (balance_ == Balance::kEdges) ++holder_.first;
  return holder_.second == rank_;
}

void ShardFilter::end_graph() {
  others_.emplace(holder_.first + 1, holder_.second);
  holder_ = others_.top();
  others_.pop();
}

bool PartFilter::keeps_vertex(std::uint64_t vertex) {
  if (stops_ && is_past_first_graph_) throw SecondGraph();
  refuse_past_last_id(vertex);
  if (vertex % 64 == 0) is_owned_.push_back(0);
  if (!partition_.covers(vertex) ||
      groups_.of_part(partition_.part_of(static_cast<VertexId>(vertex))) != groups_.own()) {
    return false;
  }
  is_owned_.back() |= std::uint64_t{1} << (vertex % 64);
  return true;
}

bool PartFilter::keeps_edge(Edge& edge, std::uint64_t first_vertex) {
  edge.from += static_cast<VertexId>(first_vertex);
  edge.to += static_cast<VertexId>(first_vertex);
  return owns(edge.from) || owns(edge.to);
}

void PartFilter::end_graph() {
  if (std::exchange(is_past_first_graph_, true) && stops_) throw SecondGraph();
}

void PartFilter::finish(GraphSet& kept) {
  std::vector<std::uint64_t> is_first_hop(is_owned_.size());
  for (const Edge& edge : kept.edges) {
    if (owns(edge.from) && owns(edge.to)) continue;
    const VertexId external = owns(edge.from) ? edge.to : edge.from;
    is_first_hop[external / 64] |= std::uint64_t{1} << (external % 64);
    cut_edges_ += external == edge.to ? 1 : 0;
  }
  const BitPositions owned(is_owned_, ids_);
  owned_ = static_cast<VertexId>(ids_.size());
  const BitPositions first_hop(is_first_hop, ids_);
  ids_.shrink_to_fit();
  for (Edge& edge : kept.edges) {
    for (VertexId* const end : {&edge.from, &edge.to})
      *end = (owns(*end) ? owned : first_hop).of(*end);
    if (!kept.directed && edge.from > edge.to) std::swap(edge.from, edge.to);
  }
  kept.labels.resize(ids_.size());
  kept.first_vertex = {0, ids_.size()};
  kept.first_edge = {0, kept.edges.size()};
}

}  // namespace lode::internal
