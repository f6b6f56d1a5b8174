#pragma once

#include <atomic>

#include "core/counting/index/link_matrix.h"
#include "core/counting/index/pair_network.h"
#include "core/counting/query.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

// Calls body(piece) for pieces of the range, with the help of idle workers, and sums what it
// returns.
template <class Body>
Work for_each_piece(VertexRange range, Worker& worker, const Body& body) {
  constexpr std::size_t kVerticesAtOnce = 512;
  std::atomic<Work> work = 0;
  worker.for_each(
      (range.size() + kVerticesAtOnce - 1) / kVerticesAtOnce, [&](std::size_t i, Worker& helper) {
        helper.check_cancelled();
        const std::size_t begin = range.begin + i * kVerticesAtOnce;
        work += body(VertexRange{
            static_cast<VertexId>(begin),
            static_cast<VertexId>(std::min<std::size_t>(range.end, begin + kVerticesAtOnce))});
      });
  return work;
}

// The possible images of one template vertex.
struct CandidateSet {
  LabelId label;
  VertexRange range;           // The vertices of its label.
  const std::uint32_t* masks;  // For each of those, the template vertices that it may stand for.
  std::uint32_t bit;

  bool contains(VertexId vertex) const { return (masks[vertex - range.begin] & bit) != 0; }
};

// Where in the network each vertex of a template may lie. An image needs the label, the loops and
// the degree, and enough different neighbours that are candidates in turn.
class Candidates {
 public:
  Candidates(const PairNetwork& network, const LinkMatrix& graph, Worker& worker);

  const PairNetwork& network() const { return network_; }
  const LinkMatrix& graph() const { return graph_; }
  // If so, the template cannot occur.
  bool are_too_few() const { return are_too_few_; }
  Work work() const { return work_; }

  CandidateSet of(VertexId vertex) const {
    const LabelClass& members = classes_[class_of_[vertex]];
    return {members.label, members.range, members.masks.data(), 1U << vertex};
  }
  std::uint64_t count(VertexId vertex) const { return counts_[vertex]; }

  // By pair type: the ways to pick the link's edges. From a vertex to itself, those of its loops.
  std::span<const double> weights(VertexId from, VertexId to) const {
    return weights_[graph_.link(from, to)];
  }

 private:
  // The template's vertices of one label.
  struct LabelClass {
    std::uint32_t members = 0;
    LabelId label = 0;
    VertexRange range;
    RawVector<std::uint32_t> masks;
  };

  std::uint32_t initial_mask(const LabelClass& own, VertexId image) const;
  bool has_neighbours(VertexId vertex, VertexId image, Work& work) const;
  template <class NewMask>
  void set_masks(LabelClass& own, Worker& worker, const NewMask& new_mask);

  const PairNetwork& network_;
  const LinkMatrix& graph_;
  std::vector<std::vector<double>> weights_;  // By link.
  std::vector<LabelClass> classes_;
  std::vector<std::size_t> class_of_;
  std::vector<std::uint64_t> counts_;
  bool are_too_few_ = false;
  Work work_ = 0;
};

}  // namespace lode::internal
