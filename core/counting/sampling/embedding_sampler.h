// Sequential importance sampling of a template's embeddings. A draw places one vertex after
// another, each among the unused common neighbours of those before it, and is weighted by the
// inverse of its chance.
//
// A guided draw chooses in proportion to the homomorphisms of the rest of a spanning tree, which
// dynamic programming has counted; FaSTest has that idea. For the edges outside the tree, it
// favours vertices with many fitting neighbours. Where most homomorphisms are embeddings, the
// weights hardly vary. But they may also crowd around hubs that are in few copies, and guided draws
// would then never see the others. So some draws choose uniformly, and each is weighted by its
// chance under the mixture of both.
#pragma once

#include "core/base/random.h"
#include "core/counting/index/placement.h"

namespace lode::internal {

// One random attempt at an embedding.
struct Draw {
  double weight = 0;  // The ways to pick its edges, or 0 if the attempt has failed.
  // The chances that each of the two proposals gives these images.
  double guided_chance = 1;
  double uniform_chance = 1;
  // The work of each step over the chance of reaching it, if half of all draws are guided.
  double listing_work = 0;

  // An unbiased estimate of the number of embeddings, if this share of all draws is guided.
  double value(double guided_share) const {
    return weight / (guided_share * guided_chance + (1 - guided_share) * uniform_chance);
  }
};

class EmbeddingSampler {
 public:
  // What one worker needs to draw.
  struct Buffers {
    struct Choice {
      VertexId image;
      double weight;
      double sum;  // Of the homomorphisms, up to and with this choice.
    };

    explicit Buffers(const EmbeddingSampler& sampler)
        : placement(sampler.network_, sampler.steps_) {}

    Placement placement;  // Of the last draw.
    std::vector<Choice> choices;
    Work work = 0;
  };

  EmbeddingSampler(const PairNetwork& network, std::span<const PlacementStep> steps,
                   const CountTuning& tuning, Worker& worker);

  static std::uint64_t bytes_needed(const PairNetwork& network, const PlainGraph& graph);

  Work work() const { return work_; }  // Of making it.
  // No guided draw has a higher value, so there are no more embeddings than this.
  double most_embeddings() const;

  // most_embeddings() must be above 0.
  Draw draw(bool is_guided, Random& random, Buffers& buffers) const;

 private:
  struct StepTable {
    // By vertex of the step's label: the homomorphisms of its subtree that are rooted there.
    RawVector<double> homomorphisms;
    // Running sums of those over the neighbours of each hub, one for each block of its arcs.
    RawVector<double> block_sums;
    std::uint64_t first_arc = 0;
  };

  double homomorphisms(std::size_t step, VertexId image) const {
    return tables_[step].homomorphisms[image - steps_[step].candidates.range.begin];
  }
  double homomorphisms_by(std::size_t step, std::uint64_t arc) const {
    const bool fits = steps_[step].links[0].weights[network_.type(arc)] > 0;
    return fits ? homomorphisms(step, network_.target(arc)) : 0;
  }
  // A choice at a hub may hit a used vertex, so later steps need a larger one.
  bool is_hub(std::size_t step, ArcRange arcs) const {
    return arcs.size() > std::max(most_scanned_, step * step / 4) && steps_[step].links.size() == 1;
  }

  void favour_cycles(std::size_t step, std::span<const std::uint32_t> partners, Worker& worker);
  void multiply_parent(std::size_t step, Worker& worker);
  double sum_over_neighbours(std::size_t step, ArcRange arcs);
  bool choose_at_hub(std::size_t step, ArcRange arcs, bool is_guided, Random& random,
                     Placement& placement, Draw& draw) const;
  bool choose_by_scan(std::size_t step, bool is_guided, Random& random, Buffers& buffers,
                      Draw& draw) const;

  const PairNetwork& network_;
  std::span<const PlacementStep> steps_;
  std::size_t most_scanned_;
  double least_factor_ = 1;  // No embedding gets less from all calls of favour_cycles().
  std::vector<StepTable> tables_;
  std::vector<VertexId> roots_;
  std::vector<double> root_sums_;
  Work work_ = 0;
};

}  // namespace lode::internal
