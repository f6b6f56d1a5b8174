#include "core/counting/sampling/embedding_sampler.h"
#include <cmath>

namespace lode::internal {
namespace {

// The last block of a hub also takes the arcs that are left over. So no two hubs share an entry.
constexpr std::size_t kArcsPerBlock = 4;

// The first of the ascending items whose sum is above `point`, or else the last.
template <class SumAt>
std::size_t first_above(std::size_t count, double point, const SumAt& sum_at) {
  std::size_t first = 0;
  for (; count > 1; count -= count / 2) {
    first += sum_at(first + count / 2 - 1) <= point ? count / 2 : 0;
  }
  return first;
}

std::size_t uniform_below(std::size_t count, Random& random) {
  return static_cast<std::size_t>(random.uniform() * static_cast<double>(count));
}

}  // namespace

EmbeddingSampler::EmbeddingSampler(const PairNetwork& network, std::span<const PlacementStep> steps,
                                   const CountTuning& tuning, Worker& worker)
    : network_(network),
      steps_(steps),
      most_scanned_(std::max<std::size_t>(tuning.most_scanned, kArcsPerBlock - 1)),
      tables_(steps.size()) {
  for (std::size_t step = 0; step < steps.size(); ++step) {
    const CandidateSet& candidates = steps[step].candidates;
    RawVector<double>& table = tables_[step].homomorphisms;
    table.resize(candidates.range.size());
    work_ += for_each_piece(candidates.range, worker, [&](VertexRange piece) {
      for (VertexId image = piece.begin; image < piece.end; ++image) {
        table[image - candidates.range.begin] = candidates.contains(image) ? 1 : 0;
      }
      return Work{2} * piece.size();
    });
  }
  std::vector<std::vector<std::uint32_t>> later_partners(steps.size());
  for (auto step = static_cast<std::uint32_t>(steps.size()); step-- > 1;) {
    favour_cycles(step, later_partners[step], worker);
    std::vector<std::uint32_t> earlier_partners;
    for (const PlacementStep::Link& link : std::span(steps[step].links).subspan(1)) {
      earlier_partners.push_back(link.step);
      later_partners[link.step].push_back(step);
    }
    // When the step's own turn comes, its edges to earlier steps are no matter of chance any more.
    RawVector<double> at_own_turn;
    if (!earlier_partners.empty()) at_own_turn = tables_[step].homomorphisms;
    favour_cycles(step, earlier_partners, worker);
    multiply_parent(step, worker);
    if (!earlier_partners.empty()) tables_[step].homomorphisms = std::move(at_own_turn);
  }
  favour_cycles(0, later_partners[0], worker);
  double sum = 0;
  for (VertexId root = steps[0].candidates.range.begin; root < steps[0].candidates.range.end;
       ++root) {
    if (homomorphisms(0, root) == 0) continue;
    roots_.push_back(root);
    root_sums_.push_back(sum += homomorphisms(0, root));
  }
}

// Multiplies the step's table by the root of each vertex's number of neighbours that may stand for
// a partner. The factor is bounded, so that the tables can neither overflow nor vanish.
void EmbeddingSampler::favour_cycles(std::size_t step, std::span<const std::uint32_t> partners,
                                     Worker& worker) {
  if (partners.empty()) return;
  constexpr double kWidestRatio = 1e4;
  const double ceiling =
      std::min(std::pow(16.0, static_cast<double>(partners.size())), kWidestRatio);
  least_factor_ /= ceiling;
  const VertexRange range = steps_[step].candidates.range;
  work_ += for_each_piece(range, worker, [&](VertexRange piece) {
    Work work = 0;
    for (VertexId image = piece.begin; image < piece.end; ++image) {
      double& value = tables_[step].homomorphisms[image - range.begin];
      if (value == 0) continue;
      double product = 1;
      for (const std::uint32_t partner : partners) {
        const CandidateSet& others = steps_[partner].candidates;
        const ArcRange arcs = network_.arcs(image, others.label);
        std::uint32_t count = 0;
        for (std::uint64_t arc = arcs.begin; arc < arcs.end; ++arc) {
          count += others.contains(network_.target(arc)) ? 1 : 0;
        }
        product *= count;
        work += 10 + 2 * arcs.size();
      }
      value *= std::min(std::sqrt(product), ceiling) / ceiling;
    }
    return work;
  });
}

void EmbeddingSampler::multiply_parent(std::size_t step, Worker& worker) {
  const std::size_t parent = steps_[step].links[0].step;
  const VertexRange sources = steps_[parent].candidates.range;
  tables_[step].first_arc = network_.arcs(sources).begin;
  tables_[step].block_sums.resize(network_.arcs(sources).size() / kArcsPerBlock);
  work_ += for_each_piece(sources, worker, [&](VertexRange piece) {
    Work work = 0;
    for (VertexId source = piece.begin; source < piece.end; ++source) {
      double& product = tables_[parent].homomorphisms[source - sources.begin];
      if (product == 0) continue;
      const ArcRange arcs = network_.arcs(source, steps_[step].candidates.label);
      product *= sum_over_neighbours(step, arcs);
      work += 10 + 2 * arcs.size();
    }
    return work;
  });
}

std::uint64_t EmbeddingSampler::bytes_needed(const PairNetwork& network, const PlainGraph& graph) {
  std::uint64_t vertices = 0;
  std::uint64_t most_vertices = 0;
  std::uint64_t most_arcs = 0;
  for (const LabelId label : graph.labels) {
    const VertexRange range = network.vertices_of(label);
    vertices += range.size();
    most_vertices = std::max<std::uint64_t>(most_vertices, range.size());
    most_arcs = std::max<std::uint64_t>(most_arcs, network.arcs(range).size());
  }
  // The roots and the candidates' masks take about four more numbers a vertex.
  return sizeof(double) *
         (vertices + 4 * most_vertices + graph.labels.size() * most_arcs / kArcsPerBlock);
}

double EmbeddingSampler::sum_over_neighbours(std::size_t step, ArcRange arcs) {
  double sum = 0;
  std::uint64_t arc = arcs.begin;
  if (!is_hub(step, arcs)) {
    for (; arc < arcs.end; ++arc) sum += homomorphisms_by(step, arc);
    return sum;
  }
  double* block = &tables_[step].block_sums[(arcs.begin - tables_[step].first_arc) / kArcsPerBlock];
  while (arc + 2 * kArcsPerBlock <= arcs.end) {
    double part = 0;
    for (std::size_t i = 0; i < kArcsPerBlock; ++i) part += homomorphisms_by(step, arc++);
    *block++ = sum += part;
  }
  for (; arc < arcs.end; ++arc) sum += homomorphisms_by(step, arc);
  return *block = sum;
}

double EmbeddingSampler::most_embeddings() const {
  double most = root_sums_.empty() ? 0 : root_sums_.back() / least_factor_;
  const auto heaviest = [&](const double* weights) {
    return *std::max_element(weights, weights + network_.types());
  };
  for (const PlacementStep& step : steps_) {
    most *= heaviest(step.loop_weights);
    for (const PlacementStep::Link& link : step.links) most *= heaviest(link.weights);
  }
  return most;
}

Draw EmbeddingSampler::draw(bool is_guided, Random& random, Buffers& buffers) const {
  Placement& placement = buffers.placement;
  while (!placement.images().empty()) placement.pop();
  const VertexId root =
      roots_[is_guided ? first_above(roots_.size(), random.uniform() * root_sums_.back(),
                                     [&](std::size_t i) { return root_sums_[i]; })
                       : uniform_below(roots_.size(), random)];
  Draw draw{placement.loop_weight(root), homomorphisms(0, root) / root_sums_.back(),
            1 / static_cast<double>(roots_.size())};
  placement.push(root);
  for (std::size_t step = 1; step < steps_.size(); ++step) {
    const VertexId parent = placement.images()[steps_[step].links[0].step];
    const ArcRange arcs = network_.arcs(parent, steps_[step].candidates.label);
    const double chance = (draw.guided_chance + draw.uniform_chance) / 2;
    const bool is_at_hub = is_hub(step, arcs);
    const Work before = buffers.work;
    const bool is_placed = is_at_hub ? choose_at_hub(step, arcs, is_guided, random, placement, draw)
                                     : choose_by_scan(step, is_guided, random, buffers, draw);
    draw.listing_work +=
        static_cast<double>(is_at_hub ? 8 * arcs.size() : buffers.work - before) / chance;
    buffers.work += 50;
    if (is_placed) continue;
    draw.weight = 0;
    break;
  }
  return draw;
}

// It chooses among all neighbours, and fails if the choice is used, which is rare at a hub.
bool EmbeddingSampler::choose_at_hub(std::size_t step, ArcRange arcs, bool is_guided,
                                     Random& random, Placement& placement, Draw& draw) const {
  const double* const sums =
      &tables_[step].block_sums[(arcs.begin - tables_[step].first_arc) / kArcsPerBlock];
  const std::size_t blocks = arcs.size() / kArcsPerBlock;
  const double total = sums[blocks - 1];
  std::uint64_t arc = arcs.begin;
  if (is_guided) {
    const double point = random.uniform() * total;
    const std::size_t block = first_above(blocks, point, [&](std::size_t i) { return sums[i]; });
    double sum = block == 0 ? 0 : sums[block - 1];
    arc += block * kArcsPerBlock;
    while ((sum += homomorphisms_by(step, arc)) <= point && arc + 1 < arcs.end) ++arc;
  } else {
    arc += uniform_below(arcs.size(), random);
  }
  const VertexId image = network_.target(arc);
  const double below = homomorphisms_by(step, arc);
  if (below == 0 || placement.holds(image)) return false;
  draw.weight *= steps_[step].links[0].weights[network_.type(arc)] * placement.loop_weight(image);
  draw.guided_chance *= below / total;
  draw.uniform_chance /= static_cast<double>(arcs.size());
  placement.push(image);
  return true;
}

bool EmbeddingSampler::choose_by_scan(std::size_t step, bool is_guided, Random& random,
                                      Buffers& buffers, Draw& draw) const {
  std::vector<Buffers::Choice>& choices = buffers.choices;
  choices.clear();
  double total = 0;
  buffers.work += buffers.placement.for_each_choice(0, [&](VertexId image, double weight) {
    const double below = homomorphisms(step, image);
    if (below > 0) choices.push_back({image, weight, total += below});
  });
  if (choices.empty()) return false;
  const Buffers::Choice& choice =
      choices[is_guided ? first_above(choices.size(), random.uniform() * total,
                                      [&](std::size_t i) { return choices[i].sum; })
                        : uniform_below(choices.size(), random)];
  draw.weight *= choice.weight;
  draw.guided_chance *= homomorphisms(step, choice.image) / total;
  draw.uniform_chance /= static_cast<double>(choices.size());
  buffers.placement.push(choice.image);
  return true;
}

}  // namespace lode::internal
