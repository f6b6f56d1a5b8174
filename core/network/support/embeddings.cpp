#include "core/network/support/embeddings.h"
#include <numeric>
#include "core/network/support/consistency.h"
#include "core/network/support/search_plan.h"
#include "core/network/support/witness_search.h"

namespace lode::internal {
namespace {

// Fixes one vertex after another, and asks for a witness before it goes on, so that every branch
// ends in an embedding.
class Lister {
 public:
  Lister(const Problem& problem, std::uint32_t most, const InputIdOf& id_of, Worker& worker)
      : problem_(problem),
        pattern_(problem.pattern),
        plan_(problem),
        left_(most),
        id_of_(id_of),
        worker_(worker),
        images_(pattern_.vertex_count()) {
    order_.push_back({leading_vertex(pattern_), 0, 0});
    for (std::size_t i = 0; i < order_.size(); ++i) {
      const VertexId vertex = order_[i].vertex;
      order_[i].only =
          VertexSet(problem.network.label_sizes[pattern_.label(vertex)], false, worker.arena());
      pattern_.for_each_half_edge(vertex, [&](const Pattern::HalfEdge& half) {
        if (std::ranges::find(order_, half.to, &Step::vertex) == order_.end()) {
          order_.push_back({half.to, vertex, half.type});
        }
      });
    }
  }

  Embeddings list() && {
    const std::size_t owned = problem_.network.ids[pattern_.label(order_[0].vertex)].size();
    for (LocalVertex local = 0; local < owned && left_ > 0; ++local) try_image(0, local);
    return std::move(embeddings_);
  }

 private:
  struct Step {
    VertexId vertex;
    VertexId anchor;
    TypeId type;     // From the anchor.
    VertexSet only;  // Holds just the image, while there is one.
  };

  void try_image(std::size_t depth, LocalVertex image) {
    const Step& step = order_[depth];
    if (!problem_.domains[step.vertex].contains(image)) return;
    worker_.check_cancelled();
    step.only.insert(images_[step.vertex] = image);
    plan_.vertices[step.vertex].domain = step.only;
    if (has_witness()) depth + 1 < order_.size() ? branch(depth + 1) : record();
    plan_.vertices[step.vertex].domain = problem_.domains[step.vertex];
    step.only.erase(image);
  }

  bool has_witness() const {
    const VertexId root = order_[0].vertex;
    for (unsigned round = 0;; ++round) {
      const WitnessSearch::Verdict verdict =
          WitnessSearch(plan_, problem_.budget(round), round, worker_).find(root, images_[root]);
      if (verdict != WitnessSearch::Verdict::kOverBudget) {
        return verdict == WitnessSearch::Verdict::kFound;
      }
    }
  }

  void branch(std::size_t depth) {
    const Step& step = order_[depth];
    const std::span<const LocalVertex> neighbours =
        problem_.network.relations[step.type].neighbours(images_[step.anchor]);
    std::vector<LocalVertex> choices(neighbours.begin(), neighbours.end());
    std::ranges::sort(
        choices, {}, [&](LocalVertex local) { return id_of_(pattern_.label(step.vertex), local); });
    for (std::size_t i = 0; i < choices.size() && left_ > 0; ++i) try_image(depth, choices[i]);
  }

  void record() {
    embeddings_.push_back(0);
    for (VertexId vertex = 0; vertex < images_.size(); ++vertex) {
      embeddings_.push_back(id_of_(pattern_.label(vertex), images_[vertex]));
    }
    --left_;
  }

  const Problem& problem_;
  const Pattern& pattern_;
  SearchPlan plan_;
  std::uint32_t left_;
  const InputIdOf& id_of_;
  Worker& worker_;
  std::vector<Step> order_;
  std::vector<LocalVertex> images_;
  Embeddings embeddings_;
};

}  // namespace

VertexId leading_vertex(const Pattern& pattern) {
  return pattern.is_leaf(0) && pattern.degree(1) > 1 ? 1 : 0;
}

Embeddings list_embeddings(const Network& network, const Pattern& pattern, std::uint32_t most,
                           const InputIdOf& id_of, const NetworkTuning& tuning, Worker& worker) {
  // Each vertex is an orbit by itself, as fixing images breaks the symmetry.
  std::vector<std::uint32_t> orbit_of(pattern.vertex_count());
  std::iota(orbit_of.begin(), orbit_of.end(), 0);
  std::vector<VertexSet> domains;
  for (VertexId vertex = 0; vertex < pattern.vertex_count(); ++vertex) {
    domains.emplace_back(network.label_sizes[pattern.label(vertex)], true, worker.arena());
  }
  const Problem problem{network, pattern, orbit_of, domains, 1, tuning};
  return make_consistent(problem, worker) ? Lister(problem, most, id_of, worker).list()
                                          : Embeddings();
}

Embeddings list_embeddings(const Network& network, LabelId label, std::uint32_t most) {
  Embeddings embeddings;
  for (std::size_t i = 0; i < std::min<std::size_t>(most, network.ids[label].size()); ++i) {
    embeddings.insert(embeddings.end(), {0, network.ids[label][i]});
  }
  return embeddings;
}

}  // namespace lode::internal
