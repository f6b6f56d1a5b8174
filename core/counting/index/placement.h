#pragma once

#include <array>
#include <optional>

#include "core/counting/index/candidates.h"

namespace lode::internal {

// One vertex of a template, in the order in which a search places them.
struct PlacementStep {
  struct Link {
    std::uint32_t step;     // An earlier one.
    const double* weights;  // By the type of an arc from that step's image.
  };

  VertexId vertex;
  CandidateSet candidates;
  const double* loop_weights;
  // The first is an edge of a spanning tree, and the others close cycles. Step 0 has none.
  std::vector<Link> links;
};

// Next is always the vertex with the most placed neighbours, so that cycles are closed early.
// Leaves come last.
std::vector<PlacementStep> plan_placement(const Candidates& candidates,
                                          std::optional<VertexId> root = {});

// The images of the first steps.
class Placement {
 public:
  Placement(const PairNetwork& network, std::span<const PlacementStep> steps)
      : network_(network), steps_(steps) {}

  std::span<const VertexId> images() const { return std::span(images_).first(size_); }
  void push(VertexId image) { ++held_[(images_[size_++] = image) % held_.size()]; }
  void pop() { --held_[images_[--size_] % held_.size()]; }
  bool holds(VertexId image) const {
    return held_[image % held_.size()] != 0 && std::ranges::find(images(), image) != images().end();
  }

  double loop_weight(VertexId image) const {
    return steps_[size_].loop_weights[network_.type_of_loops(image)];
  }

  // Calls visit(image, weight) for each image from `least` on that the next step can take. The
  // weight is the number of ways to pick its edges. The visitor may push, and must then pop.
  template <class Visit>
  Work for_each_choice(VertexId least, const Visit& visit) {
    const PlacementStep& step = steps_[size_];
    const std::size_t links = step.links.size();
    std::array<ArcRange, kLargestTemplate> lists;
    std::size_t shortest = 0;
    lists[0] = network_.arcs(images_[step.links[0].step], step.candidates.label);
    for (std::size_t i = 1; i < links; ++i) {
      lists[i] = network_.arcs(images_[step.links[i].step], step.candidates.label);
      if (lists[i].size() < lists[shortest].size()) shortest = i;
    }
    ArcRange source = lists[shortest];
    if (least > 0) source.begin = network_.first_from(source, least);
    for (std::uint64_t arc = source.begin; arc < source.end; ++arc) {
      const VertexId image = network_.target(arc);
      if (!step.candidates.contains(image)) continue;
      double weight = step.links[shortest].weights[network_.type(arc)];
      for (std::size_t i = 0; i < links && weight > 0; ++i) {
        if (i == shortest) continue;
        weight *=
            advance(lists[i], image) ? step.links[i].weights[network_.type(lists[i].begin)] : 0;
      }
      if (weight > 0 && !holds(image)) visit(image, weight * loop_weight(image));
    }
    return 20 * links + source.size() * (links == 1 ? 4 : 12);
  }

 private:
  // Drops the arcs before `target`, and says whether the next one leads to it.
  bool advance(ArcRange& arcs, VertexId target) const {
    constexpr std::size_t kNear = 8;
    if (arcs.size() > kNear) {
      std::size_t before = 0;
      for (std::size_t i = 0; i < kNear; ++i) {
        before += network_.target(arcs.begin + i) < target ? 1 : 0;
      }
      arcs.begin += before;
      if (before < kNear) return network_.target(arcs.begin) == target;
    }
    arcs.begin = network_.first_from(arcs, target);
    return arcs.size() > 0 && network_.target(arcs.begin) == target;
  }

  const PairNetwork& network_;
  std::span<const PlacementStep> steps_;
  std::uint32_t size_ = 0;
  std::array<VertexId, kLargestTemplate> images_{};
  std::array<std::uint8_t, 256> held_{};  // By an image's low bits, to save most searches.
};

}  // namespace lode::internal
