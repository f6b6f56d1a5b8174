// Minimum-image (MNI) support, found as a constraint satisfaction problem as in GraMi. Embeddings
// are never listed. For each vertex of a domain, one search either finds an embedding that uses it,
// a witness, or refutes it.
//
// The support lies between the fewest confirmed images of any orbit and the size of the smallest
// domain. Witnesses raise the lower bound, refutations reduce the upper bound, and the work ends
// when the two meet. It is fast because one witness confirms an image for every pattern vertex, and
// because searches have a step budget that grows by rounds, so a hard one is finished only if the
// answer depends on it.
//
// A Pass is one such round over all the orbits.

#include "core/network/support/support.h"

#include <algorithm>
#include <numeric>
#include "core/network/support/consistency.h"
#include "core/network/support/ordered_search.h"
#include "core/network/support/witness_search.h"

namespace lode::internal {
namespace {

// The searches of one thread from one root. The ordered search has the cheaper steps and goes
// first. The general one joins in later rounds, so a search that only it can finish is not held up
// for long.
class WitnessFinder {
 public:
  using Verdict = WitnessSearch::Verdict;

  WitnessFinder(const Problem& problem, const SearchPlan& plan, VertexId root,
                const std::optional<MatchingOrder>& order, unsigned round, const Worker& worker)
      : root_(root), witness_(plan.vertex_count()) {
    const unsigned lag = order ? problem.tuning.ordered_rounds : 0;
    if (order) ordered_.emplace(*order, problem.budget(round + 1), round, witness_, worker);
    if (round >= lag) general_.emplace(plan, problem.budget(round - lag), round - lag, worker);
  }

  Verdict find(LocalVertex image) {
    Verdict verdict = ordered_ ? ordered_->find(image) : Verdict::kOverBudget;
    if (verdict == Verdict::kOverBudget && general_) {
      verdict = general_->find(root_, image);
      general_->copy_witness(witness_);
    }
    return verdict;
  }

  // By pattern vertex. Valid after find() has returned kFound.
  std::span<const LocalVertex> witness() const { return witness_; }

 private:
  VertexId root_;
  std::vector<LocalVertex> witness_;
  std::optional<OrderedSearch> ordered_;
  std::optional<WitnessSearch> general_;
};

class Pass {
 public:
  Pass(const Problem& problem, std::span<const VertexSet> images,
       std::span<const OrbitBounds> orbit_bounds, std::uint64_t enough, unsigned round)
      : problem_(problem),
        plan_(problem),
        roots_(problem.first_vertices()),
        orbits_(roots_.size()),
        upper_(enough),
        round_(round) {
    for (std::size_t i = 0; i < orbits_.size(); ++i) {
      Orbit& orbit = orbits_[i];
      orbit.bounds = orbit_bounds[i];
      orbit.images = images[i];
      orbit.confirmed = orbit_bounds[i].confirmed;
      orbit.twins = &problem.network.twins[problem.pattern.label(roots_[i])];
      orbit.rivals = plan_.label_classes[plan_.vertices[roots_[i]].label_class].size();
      orbit.counts_plainly =
          orbit.twins->empty() &&
          orbit.bounds.owned >= problem.network.label_sizes[problem.pattern.label(roots_[i])];
      lower_upper_bound(orbit_bounds[i].possible);
    }
  }

  bool run(Worker& worker) {
    std::vector<std::size_t> order(orbits_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t i) { return orbits_[i].bounds.possible; });
    for (const std::size_t i : order) {
      orbits_[i].twins->erase_surplus(problem_.domains[i], orbits_[i].rivals);
    }
    for (const std::size_t i : order) {
      if (!is_settled(i)) search_orbit(i, worker);
    }
    for (const std::size_t i : order) {
      orbits_[i].twins->restore_surplus(problem_.domains[i], orbits_[i].rivals);
      orbits_[i].twins->restore_surplus(orbits_[i].images, orbits_[i].rivals);
    }
    return over_budget_;
  }

 private:
  struct Orbit {
    OrbitBounds bounds{};
    VertexSet images;
    std::atomic<std::uint64_t> confirmed = 0;
    std::atomic<std::uint64_t> refuted = 0;
    const TwinClasses* twins = nullptr;
    std::size_t rivals = 0;       // The pattern's vertices of this label.
    bool counts_plainly = false;  // All its vertices are owned, and each stands for itself alone.

    std::uint64_t weight(LocalVertex local) const { return twins->weight(local, rivals); }
    std::uint64_t in_all_parts(std::uint64_t here) const {
      return static_cast<std::uint64_t>(static_cast<double>(here) * bounds.extrapolation);
    }
  };

  bool is_settled(std::size_t orbit) const {
    const std::uint64_t upper = upper_.load(std::memory_order_relaxed);
    return upper < problem_.min_support ||
           orbits_[orbit].confirmed.load(std::memory_order_relaxed) >= upper;
  }

  void lower_upper_bound(std::uint64_t bound) {
    for (std::uint64_t known = upper_;
         bound < known && !upper_.compare_exchange_weak(known, bound);) {
    }
  }

  void search_orbit(std::size_t orbit, Worker& worker) {
    const Arena::Mark mark = worker.arena().mark();
    const VertexSet& domain = problem_.domains[orbit];
    const LocalVertex counted = orbits_[orbit].bounds.counted;
    const auto open = worker.arena().allocate<LocalVertex>(counted);
    std::size_t count = 0;
    for (std::size_t i = 0; 64 * i < counted; ++i) {
      for_each_vertex(i, domain.word(i) & ~orbits_[orbit].images.word(i) & bits_below(counted, i),
                      [&](LocalVertex local) { open[count++] = local; });
    }
    // Later rounds hold only searches that used up their budgets, so their pieces are shorter.
    const std::size_t size =
        std::max<std::size_t>(1, problem_.tuning.searches_per_piece >> std::min(4 * round_, 32U));
    std::optional<MatchingOrder> order;
    if (problem_.tuning.ordered_rounds > 0 &&
        plan_.vertex_count() <= MatchingOrder::kMostVertices) {
      order.emplace(plan_, roots_[orbit], worker.arena());
    }
    const bool is_alone = count <= size || worker.team().size() == 1;
    worker.for_each((count + size - 1) / size, [&](std::size_t piece, Worker& helper) {
      if (is_settled(orbit)) return;
      WitnessFinder finder(problem_, plan_, roots_[orbit], order, round_, helper);
      search(orbit, open.subspan(piece * size, std::min(size, count - piece * size)), finder,
             is_alone);
    });
    worker.arena().release(mark);
  }

  void search(std::size_t index, std::span<const LocalVertex> untested, WitnessFinder& finder,
              bool is_alone) {
    // The shared counts are written in batches, or their cache lines would be the bottleneck.
    constexpr std::size_t kBatch = 16;
    Orbit& orbit = orbits_[index];
    std::vector<std::uint64_t> confirmed(orbits_.size());
    for (std::size_t start = 0; start < untested.size() && !is_settled(index); start += kBatch) {
      std::uint64_t refuted = 0;
      for (const LocalVertex image :
           untested.subspan(start, std::min(kBatch, untested.size() - start))) {
        if (orbit.images.contains(image)) continue;
        const WitnessSearch::Verdict verdict = finder.find(image);
        if (verdict == WitnessSearch::Verdict::kFound) {
          confirm(finder.witness(), is_alone, confirmed);
        }
        if (verdict == WitnessSearch::Verdict::kOverBudget) over_budget_ = true;
        if (verdict != WitnessSearch::Verdict::kImpossible) continue;
        problem_.domains[index].erase(image);
        refuted += orbit.weight(image);
      }
      for (std::size_t i = 0; i < orbits_.size(); ++i) {
        if (confirmed[i] == 0) continue;
        orbits_[i].confirmed += orbits_[i].in_all_parts(std::exchange(confirmed[i], 0));
      }
      if (refuted == 0) continue;
      const std::uint64_t possible = orbit.bounds.possible;
      lower_upper_bound(possible -
                        std::min(possible, orbit.in_all_parts(orbit.refuted += refuted)));
    }
  }

  void confirm(std::span<const LocalVertex> witness, bool is_alone,
               std::span<std::uint64_t> confirmed) const {
    const std::span<const std::uint32_t> orbit_of = problem_.orbit_of;
    const std::span<const Orbit> orbits = orbits_;
    for (VertexId vertex = 0; vertex < witness.size(); ++vertex) {
      const std::uint32_t index = orbit_of[vertex];
      const Orbit& orbit = orbits[index];
      const LocalVertex image = witness[vertex];
      const bool is_new = is_alone ? orbit.images.insert_alone(image) : orbit.images.insert(image);
      // Whether an image is new cannot be predicted, so the usual case has no branch on it.
      if (orbit.counts_plainly) [[likely]] {
        confirmed[index] += is_new ? 1 : 0;
      } else if (is_new && image < orbit.bounds.owned) {
        confirmed[index] += orbit.weight(image);
      }
    }
  }

  const Problem& problem_;
  SearchPlan plan_;
  std::vector<VertexId> roots_;
  std::vector<Orbit> orbits_;
  std::atomic<std::uint64_t> upper_;
  std::atomic<bool> over_budget_ = false;
  unsigned round_;
};

}  // namespace

bool search_images(const Problem& problem, std::span<const VertexSet> images,
                   std::span<const OrbitBounds> orbit_bounds, std::uint64_t enough, unsigned round,
                   Worker& worker) {
  return Pass(problem, images, orbit_bounds, enough, round).run(worker);
}

std::optional<std::uint64_t> find_support(const Problem& problem, std::uint64_t enough,
                                          Worker& worker) {
  if (!make_consistent(problem, worker)) return std::nullopt;
  std::vector<VertexSet> images;
  std::vector<OrbitBounds> orbit_bounds;
  images.reserve(problem.domains.size());
  orbit_bounds.reserve(problem.domains.size());
  for (const VertexId vertex : problem.first_vertices()) {
    const LocalVertex label_size = problem.network.label_sizes[problem.pattern.label(vertex)];
    images.emplace_back(label_size, false, worker.arena());
    orbit_bounds.push_back(
        {label_size, label_size, 0, problem.domains[orbit_bounds.size()].count()});
  }
  for (unsigned round = 0;;) {
    round += search_images(problem, images, orbit_bounds, enough, round, worker) ? 1 : 0;
    SupportBounds bounds(enough);
    for (std::size_t i = 0; i < orbit_bounds.size(); ++i) {
      OrbitBounds& orbit = orbit_bounds[i];
      bounds.add_orbit(orbit.confirmed = images[i].count(),
                       orbit.possible = problem.domains[i].count());
      if (bounds.upper < problem.min_support) return std::nullopt;
    }
    if (bounds.have_met()) return bounds.upper;
  }
}

}  // namespace lode::internal
