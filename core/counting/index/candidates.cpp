#include "core/counting/index/candidates.h"

#include <bit>
#include <numeric>

#include "core/base/bits.h"

namespace lode::internal {
namespace {

template <class Test>
std::uint32_t keep_vertices(std::uint32_t set, const Test& test) {
  for (std::uint32_t rest = set; rest != 0; rest = without_lowest_bit(rest)) {
    const auto vertex = static_cast<VertexId>(std::countr_zero(rest));
    if (!test(vertex)) set ^= 1U << vertex;
  }
  return set;
}

}  // namespace

// All new masks of a class are made from the old ones, so threads cannot change the result.
template <class NewMask>
void Candidates::set_masks(LabelClass& own, Worker& worker, const NewMask& new_mask) {
  RawVector<std::uint32_t> masks(own.range.size());
  keep_vertices(own.members, [&](VertexId vertex) { return (counts_[vertex] = 0) == 0; });
  std::atomic<std::uint64_t> images = 0;
  work_ += for_each_piece(own.range, worker, [&](VertexRange piece) {
    Work work = 4 * piece.size();
    std::array<std::uint32_t, kLargestTemplate> counts{};
    std::uint64_t used = 0;
    for (VertexId image = piece.begin; image < piece.end; ++image) {
      const std::uint32_t mask = masks[image - own.range.begin] = new_mask(image, work);
      used += mask != 0 ? 1 : 0;
      for (std::uint32_t rest = mask; rest != 0; rest = without_lowest_bit(rest)) {
        ++counts[static_cast<std::size_t>(std::countr_zero(rest))];
      }
    }
    for (VertexId vertex = 0; vertex < graph_.size(); ++vertex) {
      if (counts[vertex] > 0) std::atomic_ref(counts_[vertex]) += counts[vertex];
    }
    images += used;
    return work;
  });
  own.masks = std::move(masks);
  are_too_few_ =
      are_too_few_ || images < count_bits(own.members) ||
      keep_vertices(own.members, [&](VertexId vertex) { return counts_[vertex] == 0; }) != 0;
}

Candidates::Candidates(const PairNetwork& network, const LinkMatrix& graph, Worker& worker)
    : network_(network), graph_(graph), counts_(graph.size()) {
  for (const std::vector<LinkKind>& kinds : graph.kinds()) {
    weights_.push_back(network.weights_of(kinds));
  }
  for (VertexId vertex = 0; vertex < graph.size(); ++vertex) {
    VertexId first = 0;
    while (graph.label(first) != graph.label(vertex)) ++first;
    class_of_.push_back(first == vertex ? classes_.size() : class_of_[first]);
    if (first == vertex) {
      classes_.push_back({0, graph.label(vertex), network.vertices_of(graph.label(vertex)), {}});
    }
    classes_[class_of_.back()].members |= 1U << vertex;
  }
  for (LabelClass& own : classes_) {
    set_masks(own, worker,
              [&](VertexId image, Work& /*work*/) { return initial_mask(own, image); });
  }
  // The filter only saves work, so it ends once a pass removes little.
  const auto total = [&] {
    return std::accumulate(counts_.begin(), counts_.end(), std::uint64_t{0});
  };
  constexpr std::uint64_t kNotableDivisor = 16;
  for (std::uint64_t before = UINT64_MAX;
       !are_too_few_ && before - total() > total() / kNotableDivisor;) {
    before = total();
    for (LabelClass& own : classes_) {
      set_masks(own, worker, [&](VertexId image, Work& work) {
        return keep_vertices(own.masks[image - own.range.begin],
                             [&](VertexId vertex) { return has_neighbours(vertex, image, work); });
      });
    }
  }
}

std::uint32_t Candidates::initial_mask(const LabelClass& own, VertexId image) const {
  return keep_vertices(own.members, [&](VertexId vertex) {
    return network_.arcs(image).size() >= graph_.degree(vertex) &&
           weights(vertex, vertex)[network_.type_of_loops(image)] > 0;
  });
}

bool Candidates::has_neighbours(VertexId vertex, VertexId image, Work& work) const {
  for (std::uint32_t rest = graph_.neighbours(vertex); rest != 0;) {
    const LabelClass& other = classes_[class_of_[static_cast<std::size_t>(std::countr_zero(rest))]];
    const std::uint32_t wanted = rest & other.members;
    rest ^= wanted;
    const ArcRange arcs = network_.arcs(image, other.label);
    std::uint32_t unserved = wanted;
    auto missing = static_cast<std::int64_t>(count_bits(wanted));
    std::uint64_t arc = arcs.begin;
    for (; arc < arcs.end && (unserved != 0 || missing > 0); ++arc) {
      const std::uint32_t served = keep_vertices(
          other.masks[network_.target(arc) - other.range.begin] & wanted,
          [&](VertexId next) { return weights(vertex, next)[network_.type(arc)] > 0; });
      unserved &= ~served;
      missing -= served != 0 ? 1 : 0;
    }
    work += 10 + 3 * (arc - arcs.begin);
    if (unserved != 0 || missing > 0) return false;
  }
  return true;
}

}  // namespace lode::internal
