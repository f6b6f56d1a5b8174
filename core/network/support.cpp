// The support lies between the fewest confirmed images of any orbit and the smallest domain. Each
// witness raises the one, and each refuted candidate lowers the other, until the two meet. Searches
// have a budget that grows by rounds, so a hard candidate is settled only if the answer depends on
// it.

#include "core/network/support.h"

#include <algorithm>
#include <numeric>

#include "core/network/consistency.h"
#include "core/network/witness_search.h"

namespace lode {
namespace {

class Bounds {
 public:
  Bounds(const Problem& problem, std::uint64_t enough, Worker& worker)
      : problem_(problem),
        plan_(problem),
        roots_(problem.first_vertices()),
        orbits_(roots_.size()),
        upper_(enough) {
    for (std::size_t i = 0; i < orbits_.size(); ++i) {
      Orbit& orbit = orbits_[i];
      const LabelId label = problem.pattern.label(roots_[i]);
      orbit.images = {problem.network.members[label], false, worker.arena()};
      orbit.twins = &problem.network.twins[label];
      orbit.rivals = plan_.label_classes[plan_.vertices[roots_[i]].label_class].size();
      orbit.possible = orbit.twins->erase_surplus(problem.domains[i], orbit.rivals);
      lower_upper_bound(orbit.possible);
    }
  }

  std::optional<std::uint64_t> close(Worker& worker) {
    constexpr std::uint64_t kBudgetGrowth = 4;
    std::vector<std::size_t> order(orbits_.size());
    std::iota(order.begin(), order.end(), 0);
    budget_ = problem_.tuning.first_budget * problem_.pattern.vertex_count();
    for (;; ++round_) {
      std::ranges::sort(order, {},
                        [&](std::size_t orbit) { return orbits_[orbit].possible.load(); });
      for (const std::size_t orbit : order) {
        if (!is_settled(orbit)) search_orbit(orbit, worker);
      }
      if (upper_ < problem_.min_support) return std::nullopt;
      if (std::ranges::all_of(order, [&](std::size_t orbit) { return is_settled(orbit); })) break;
      budget_ = std::min(budget_, UINT64_MAX / 2 / kBudgetGrowth) * kBudgetGrowth + 1;
    }
    for (const std::size_t orbit : order) {
      orbits_[orbit].twins->restore_surplus(problem_.domains[orbit]);
    }
    return upper_;
  }

 private:
  struct Orbit {
    MemberSet images;
    std::atomic<std::uint64_t> confirmed = 0;
    std::atomic<std::uint64_t> possible = 0;
    const TwinClasses* twins = nullptr;
    std::size_t rivals = 0;  // The pattern's vertices of this label.

    std::uint64_t weight(Member member) const { return twins->weight(member, rivals); }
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
    const MemberSet& domain = problem_.domains[orbit];
    const auto open =
        worker.arena().allocate<Member>(orbits_[orbit].possible - orbits_[orbit].confirmed);
    std::size_t count = 0;
    for (std::size_t i = 0; i < domain.words(); ++i) {
      for_each_member(i, domain.word(i) & ~orbits_[orbit].images.word(i),
                      [&](Member member) { open[count++] = member; });
    }
    // Later rounds hold only searches that used up their budgets, so their pieces are shorter.
    const std::size_t size = std::max<std::size_t>(
        1, problem_.tuning.searches_per_piece >> std::min<std::uint64_t>(4 * round_, 32));
    worker.for_each((count + size - 1) / size, [&](std::size_t piece, Worker& helper) {
      if (!is_settled(orbit)) {
        search(orbit, open.subspan(piece * size, std::min(size, count - piece * size)), helper);
      }
    });
    worker.arena().release(mark);
  }

  void search(std::size_t orbit, std::span<const Member> candidates, const Worker& worker) {
    // The shared counts are written in batches, or their cache lines would be the bottleneck.
    constexpr std::size_t kBatch = 16;
    WitnessSearch searcher(plan_, budget_, round_, worker);
    std::vector<std::uint64_t> confirmed(orbits_.size());
    for (std::size_t start = 0; start < candidates.size() && !is_settled(orbit); start += kBatch) {
      std::uint64_t refuted = 0;
      for (const Member candidate :
           candidates.subspan(start, std::min(kBatch, candidates.size() - start))) {
        if (orbits_[orbit].images.contains(candidate)) continue;
        const WitnessSearch::Verdict verdict = searcher.find(roots_[orbit], candidate);
        if (verdict == WitnessSearch::Verdict::kFound) confirm(searcher, confirmed);
        if (verdict != WitnessSearch::Verdict::kImpossible) continue;
        problem_.domains[orbit].erase(candidate);
        refuted += orbits_[orbit].weight(candidate);
      }
      for (std::size_t i = 0; i < orbits_.size(); ++i) {
        if (confirmed[i] > 0) orbits_[i].confirmed += std::exchange(confirmed[i], 0);
      }
      if (refuted > 0) lower_upper_bound(orbits_[orbit].possible -= refuted);
    }
  }

  void confirm(const WitnessSearch& witness, std::vector<std::uint64_t>& confirmed) const {
    for (VertexId vertex = 0; vertex < problem_.orbit_of.size(); ++vertex) {
      const std::uint32_t orbit = problem_.orbit_of[vertex];
      const Member image = witness.image_of(vertex);
      if (orbits_[orbit].images.insert(image)) confirmed[orbit] += orbits_[orbit].weight(image);
    }
  }

  const Problem& problem_;
  SearchPlan plan_;
  std::vector<VertexId> roots_;
  std::vector<Orbit> orbits_;
  std::atomic<std::uint64_t> upper_;
  std::uint64_t round_ = 0;
  std::uint64_t budget_ = 0;
};

}  // namespace

std::optional<std::uint64_t> find_support(const Problem& problem, std::uint64_t enough,
                                          Worker& worker) {
  if (!make_consistent(problem, worker)) return std::nullopt;
  return Bounds(problem, enough, worker).close(worker);
}

}  // namespace lode
