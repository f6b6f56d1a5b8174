
#include "core/base/bits.h"
#include "core/counting/exact/exact_counter.h"
#include "core/counting/exact/uniform_network.h"

namespace lode::internal {
namespace {

// A clique is found from its vertex of lowest rank. That has few neighbours of higher rank, so the
// edges among them fit a small bit matrix, and the last vertex of a clique is only counted.
class CliqueCounter final : public ExactCounter {
 public:
  CliqueCounter(const UniformNetwork& network, std::uint32_t size, Worker& worker)
      : network_(network),
        size_(size),
        first_arc_(network.arcs().begin),
        higher_(network.arcs().size()),
        higher_counts_(network.vertices().size()),
        buffers_(worker.team().size()) {
    for_each_piece(roots(), worker, [&](VertexRange piece) {
      for (VertexId vertex = piece.begin; vertex < piece.end; ++vertex) list_higher(vertex);
      return Work{0};
    });
  }

  VertexRange roots() const override { return network_.vertices(); }

  void count_from(VertexId root, ExactTally& tally) override {
    const std::span<const VertexId> members = higher(root);
    if (members.size() + 1 < size_) return;
    Buffers& buffers = buffers_[tally.worker.index()];
    fill_matrix(members, buffers, tally);
    const std::size_t words = buffers.words;
    buffers.sets.resize(size_ * words);
    double cliques = 0;
    for (std::size_t i = 0; i < members.size(); ++i) {
      const double found = count_in(&buffers.matrix[i * words], size_ - 2, members, buffers, tally);
      if (tally.by_vertex.are_wanted()) tally.by_vertex.add(members[i], found);
      cliques += found;
    }
    if (tally.by_vertex.are_wanted()) tally.by_vertex.add(root, cliques);
    tally.finds += cliques;
  }

 private:
  struct alignas(128) Buffers {
    std::vector<std::uint32_t> places;  // By vertex: 1 more than its row. All 0 between two roots.
    std::size_t words = 0;
    std::vector<std::uint64_t> matrix;
    std::vector<std::uint64_t> sets;  // One for each number of missing vertices.
  };

  void list_higher(VertexId vertex) {
    VertexId* const list = higher_.data() + (network_.arcs(vertex).begin - first_arc_);
    std::uint32_t& count = higher_counts_[vertex - roots().begin] = 0;
    if (!network_.contains(vertex)) return;
    network_.for_each_neighbour(vertex, [&](VertexId other) {
      if (network_.rank(other) > network_.rank(vertex)) list[count++] = other;
    });
  }

  std::span<const VertexId> higher(VertexId vertex) const {
    return {higher_.data() + (network_.arcs(vertex).begin - first_arc_),
            higher_counts_[vertex - roots().begin]};
  }

  void fill_matrix(std::span<const VertexId> members, Buffers& buffers, ExactTally& tally) const {
    const VertexId first = roots().begin;
    buffers.places.resize(roots().size());
    buffers.words = (members.size() + 63) / 64;
    buffers.matrix.assign(members.size() * buffers.words, 0);
    for (std::uint32_t i = 0; i < members.size(); ++i) buffers.places[members[i] - first] = i + 1;
    for (std::size_t i = 0; i < members.size(); ++i) {
      std::uint64_t* const row = &buffers.matrix[i * buffers.words];
      for (const VertexId other : higher(members[i])) {
        const std::uint32_t place = buffers.places[other - first];
        if (place > 0) row[(place - 1) / 64] |= std::uint64_t{1} << ((place - 1) % 64);
      }
      tally.work += 10 + 3 * higher(members[i]).size();
    }
    for (const VertexId member : members) buffers.places[member - first] = 0;
  }

  // The cliques of `missing` vertices in a set of members.
  static double count_in(const std::uint64_t* set, std::uint32_t missing,
                         std::span<const VertexId> members, Buffers& buffers, ExactTally& tally) {
    const std::size_t words = buffers.words;
    std::uint32_t size = 0;
    for (std::size_t word = 0; word < words; ++word) size += count_bits(set[word]);
    tally.work += 2 + 2 * words;
    if (missing == 1 && !tally.by_vertex.are_wanted()) return size;
    if (size < missing || !tally.may_go_on()) return 0;
    std::uint64_t* const common = &buffers.sets[missing * words];
    double cliques = 0;
    for (std::size_t word = 0; word < words; ++word) {
      for (std::uint64_t rest = set[word]; rest != 0; rest = without_lowest_bit(rest)) {
        const std::size_t member = 64 * word + static_cast<std::size_t>(std::countr_zero(rest));
        for (std::size_t i = 0; i < words; ++i) {
          common[i] = set[i] & buffers.matrix[member * words + i];
        }
        const double found =
            missing == 1 ? 1 : count_in(common, missing - 1, members, buffers, tally);
        if (tally.by_vertex.are_wanted()) tally.by_vertex.add(members[member], found);
        cliques += found;
      }
    }
    return cliques;
  }

  UniformNetwork network_;
  std::uint32_t size_;
  std::uint64_t first_arc_;
  RawVector<VertexId> higher_;  // The neighbours of higher rank, where a vertex's arcs start.
  RawVector<std::uint32_t> higher_counts_;
  std::vector<Buffers> buffers_;  // By worker.
};

}  // namespace

std::unique_ptr<ExactCounter> make_clique_counter(const Candidates& candidates, Worker& worker) {
  const LinkMatrix& graph = candidates.graph();
  for (VertexId vertex = 0; vertex < graph.size(); ++vertex) {
    if (graph.size() < 3 || graph.degree(vertex) + 1 < graph.size()) return nullptr;
  }
  const std::optional<UniformNetwork> network = UniformNetwork::of(candidates);
  return network ? std::make_unique<CliqueCounter>(*network, graph.size(), worker) : nullptr;
}

}  // namespace lode::internal
