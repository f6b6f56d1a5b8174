
#include "core/counting/exact/exact_counter.h"
#include "core/counting/exact/uniform_network.h"

namespace lode::internal {
namespace {

// A cycle of four is found from its vertex of highest rank, as two of the paths of two edges that
// lead from there to the opposite vertex.
class FourCycleCounter final : public ExactCounter {
 public:
  FourCycleCounter(const UniformNetwork& network, const Worker& worker)
      : network_(network), buffers_(worker.team().size()) {}

  VertexRange roots() const override { return network_.vertices(); }

  void count_from(VertexId root, ExactTally& tally) override {
    if (!network_.contains(root)) return;
    Buffers& buffers = buffers_[tally.worker.index()];
    buffers.paths.resize(roots().size());
    const auto paths_to = [&, first = roots().begin](VertexId end) -> std::uint32_t& {
      return buffers.paths[end - first];
    };
    std::uint64_t cycles = 0;
    tally.work += for_each_path(root, [&](VertexId /*middle*/, VertexId end) {
      if (paths_to(end) == 0) buffers.ends.push_back(end);
      cycles += paths_to(end)++;
    });
    tally.finds += static_cast<double>(cycles);
    if (tally.by_vertex.are_wanted() && cycles > 0) {
      tally.by_vertex.add(root, static_cast<double>(cycles));
      for_each_path(root, [&](VertexId middle, VertexId end) {
        const double others = paths_to(end) - 1;
        tally.by_vertex.add(middle, others);
        tally.by_vertex.add(end, others / 2);
      });
    }
    for (const VertexId end : buffers.ends) paths_to(end) = 0;
    buffers.ends.clear();
  }

 private:
  struct alignas(128) Buffers {
    std::vector<std::uint32_t> paths;  // By vertex. All 0 between two roots.
    std::vector<VertexId> ends;
  };

  template <class Visit>
  Work for_each_path(VertexId root, const Visit& visit) const {
    const std::uint64_t rank = network_.rank(root);
    Work work = 0;
    const Work outer = network_.for_each_neighbour(root, [&](VertexId middle) {
      if (network_.rank(middle) > rank) return;
      work += network_.for_each_neighbour(middle, [&](VertexId end) {
        if (network_.rank(end) < rank) visit(middle, end);
      });
    });
    return work + outer;
  }

  UniformNetwork network_;
  std::vector<Buffers> buffers_;  // By worker.
};

}  // namespace

std::unique_ptr<ExactCounter> make_four_cycle_counter(const Candidates& candidates,
                                                      const Worker& worker) {
  const LinkMatrix& graph = candidates.graph();
  for (VertexId vertex = 0; vertex < graph.size(); ++vertex) {
    if (graph.size() != 4 || graph.degree(vertex) != 2) return nullptr;
  }
  const std::optional<UniformNetwork> network = UniformNetwork::of(candidates);
  return network ? std::make_unique<FourCycleCounter>(*network, worker) : nullptr;
}

}  // namespace lode::internal
