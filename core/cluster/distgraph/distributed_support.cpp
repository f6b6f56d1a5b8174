#include "core/cluster/distgraph/distributed_support.h"

#include <algorithm>

#include "core/base/bits.h"
#include "core/network/support/consistency.h"
#include "core/pattern/extensions.h"

namespace lode::internal {

DistributedSupport::DistributedSupport(const NetworkJob& job, const Halo& halo,
                                       const NetworkCandidate& candidate, Bounds bounds)
    : job_(&job),
      halo_(&halo),
      candidate_(&candidate),
      bounds_(bounds),
      pattern_(pattern_of(candidate.code, job.network.types)) {
  for (const VertexId vertex : problem(0).first_vertices()) {
    orbits_.push_back({vertex, pattern_.label(vertex), pattern_.is_leaf(vertex)});
  }
}

Problem DistributedSupport::problem(std::uint64_t min_support) const {
  return {job_->network, pattern_, candidate_->orbit_of, domains_, min_support, job_->tuning};
}

LocalVertex DistributedSupport::counted(const Orbit& orbit) const {
  return orbit.is_leaf ? halo_->first_hop_end(orbit.label) : halo_->owned(orbit.label);
}

// Filtering stops when a domain falls below the local threshold. The other parts may make the rest
// of the work needless, and the domains' sizes are still upper bounds.
void DistributedSupport::begin(std::vector<VertexSet> domains, Arena& arena, Worker& worker) {
  domains_ = std::move(domains);
  for (const Orbit& orbit : orbits_) {
    images_.emplace_back(job_->network.label_sizes[orbit.label], false, arena);
  }
  filter(local_threshold(), worker);
}

std::uint64_t DistributedSupport::local_threshold() const {
  const unsigned groups = halo_->groups().count();
  const bool prunes = bounds_ != Bounds::kNone && pattern_.edge_count() > 1;
  return prunes ? (job_->reporter.min_support(pattern_.edge_count()) + groups - 1) / groups : 1;
}

void DistributedSupport::add_local_verdicts(std::vector<bool>& verdicts) const {
  for (std::size_t i = 0; i < orbits_.size(); ++i) {
    verdicts.push_back(is_taken() &&
                       domains_[i].count_below(counted(orbits_[i])) >= local_threshold());
  }
}

bool DistributedSupport::prune_locally(std::vector<bool>::const_iterator& verdicts) {
  const auto first =
      std::exchange(verdicts, verdicts + static_cast<std::ptrdiff_t>(orbits_.size()));
  if (pattern_.edge_count() == 1 || std::find(first, verdicts, false) == verdicts) return false;
  state_ = State::kInfrequent;
  return true;
}

void DistributedSupport::filter(std::uint64_t floor, Worker& worker) {
  is_filtered_ = make_consistent(problem(floor), worker);
  if (is_filtered_ || floor > 1) return;
  // One domain is empty, so the part holds no embedding.
  for (std::size_t i = 0; i < orbits_.size(); ++i) {
    domains_[i].fill(0, job_->network.label_sizes[orbits_[i].label], false);
  }
  is_filtered_ = true;
}

void DistributedSupport::advance(Worker& worker) {
  if (is_filtered_everywhere_) {
    search(worker);
  } else if (!is_filtered_) {
    filter(1, worker);
  }
}

// The first pass assumes that the other parts behave like this one, and stops a little after their
// results together would decide the pattern. Later passes rely on this part's results alone.
void DistributedSupport::search(Worker& worker) {
  constexpr double kCaution = 0.98;
  std::vector<OrbitBounds> orbit_bounds;
  for (const Orbit& orbit : orbits_) {
    const LocalVertex owned = halo_->owned(orbit.label);
    const LocalVertex end = orbit.has_all_images || orbit.wants_images ? 0 : counted(orbit);
    if (bounds_ != Bounds::kBoth) {
      orbit_bounds.push_back({owned, end, 0, UINT64_MAX, 0});
      continue;
    }
    const std::uint64_t here =
        std::max<std::uint64_t>(1, domains_[orbit_bounds.size()].count_below(end));
    const double extrapolation =
        kCaution * static_cast<double>(orbit.possible) / static_cast<double>(here);
    orbit_bounds.push_back({owned, end, orbit.confirmed, orbit.possible,
                            passes_ == 0 ? std::max(1.0, extrapolation) : 1});
  }
  ++passes_;
  const std::uint64_t enough =
      job_->query.lower_bounds ? job_->reporter.min_support(pattern_.edge_count()) : UINT64_MAX;
  if (search_images(problem(job_->reporter.min_support(pattern_.edge_count())), images_,
                    orbit_bounds, enough, budget_round_, worker)) {
    ++budget_round_;
  }
}

void DistributedSupport::add_counts(std::vector<std::uint64_t>& counts) const {
  counts.push_back(is_taken() && !is_filtered_ ? 1 : 0);
  for (std::size_t i = 0; i < orbits_.size(); ++i) {
    if (!is_taken()) {
      counts.insert(counts.end(), {0, 0, 0});
      continue;
    }
    const LocalVertex end = counted(orbits_[i]);
    std::uint64_t open = 0;
    for (std::size_t word = 0; 64 * word < end; ++word) {
      open += count_bits(domains_[i].word(word) & ~images_[i].word(word) & bits_below(end, word));
    }
    counts.insert(counts.end(), {images_[i].count_below(halo_->owned(orbits_[i].label)),
                                 domains_[i].count_below(end), open});
  }
}

void DistributedSupport::take_sums(std::span<const std::uint64_t>& sums) {
  const std::span<const std::uint64_t> own = sums.first(1 + 3 * orbits_.size());
  sums = sums.subspan(own.size());
  is_filtered_everywhere_ = own[0] == 0;
  const std::uint64_t min_support = job_->reporter.min_support(pattern_.edge_count());
  SupportBounds bounds(job_->query.lower_bounds ? min_support : UINT64_MAX);
  bool is_counted = true;
  for (std::size_t i = 0; i < orbits_.size(); ++i) {
    Orbit& orbit = orbits_[i];
    orbit.confirmed = own[1 + 3 * i];
    orbit.possible = orbit.has_all_images ? orbit.confirmed : own[2 + 3 * i];
    // The index has the support of a single edge.
    if (pattern_.edge_count() == 1) {
      orbit.confirmed = orbit.possible = job_->network.support(pattern_.edges()[0].type);
    }
    bounds.add_orbit(orbit.confirmed, orbit.possible);
    is_counted = is_counted && orbit.confirmed == orbit.possible;
  }
  upper_ = bounds.upper;
  if (upper_ < min_support && (bounds_ != Bounds::kNone || is_counted)) {
    state_ = State::kInfrequent;
  } else if (bounds.have_met() && (bounds_ == Bounds::kBoth || is_counted)) {
    state_ = State::kFrequent;
  }
  for (std::size_t i = 0; i < orbits_.size(); ++i) {
    Orbit& orbit = orbits_[i];
    const std::uint64_t needed = bounds_ == Bounds::kBoth ? upper_ : orbit.possible;
    orbit.wants_images = state_ == State::kOpen && own[3 + 3 * i] == 0 && orbit.confirmed < needed;
  }
}

bool DistributedSupport::wants_images() const {
  return std::ranges::any_of(orbits_, &Orbit::wants_images);
}

void DistributedSupport::send_images(std::uint64_t tag, std::vector<Packer>& outgoing) {
  for (std::size_t i = 0; i < orbits_.size(); ++i) {
    Orbit& orbit = orbits_[i];
    if (!std::exchange(orbit.wants_images, false)) continue;
    has_sent_images_ = orbit.has_all_images = true;
    if (!is_taken()) continue;
    std::vector<std::vector<VertexId>> by_group(outgoing.size());
    for (LocalVertex local = halo_->owned(orbit.label); local < counted(orbit); ++local) {
      if (!images_[i].contains(local)) continue;
      by_group[halo_->group_of(orbit.label, local)].push_back(halo_->id_of(orbit.label, local));
    }
    for (std::size_t group = 0; group < outgoing.size(); ++group) {
      if (!by_group[group].empty()) (outgoing[group] << tag << i).ascending(by_group[group]);
    }
  }
}

void DistributedSupport::receive_images(Unpacker& message) {
  const std::size_t orbit = message.wide();
  std::vector<VertexId> ids;
  message.ascending(ids);
  for (const VertexId id : ids) {
    images_.at(orbit).insert(halo_->local_of(orbits_[orbit].label, id));
  }
}

std::span<const VertexSet> DistributedSupport::widen_to_owned_images() const {
  for (std::size_t i = 0; i < orbits_.size(); ++i) {
    const Orbit& orbit = orbits_[i];
    domains_[i].fill(halo_->owned(orbit.label), job_->network.label_sizes[orbit.label], false);
    if (!orbit.is_leaf) continue;
    // A leaf's image may have its neighbour in another part, so this part cannot rule out a vertex
    // on the boundary.
    const TypeId type = pattern_.half_edge(pattern_.first_half_edge(orbit.vertex)).type;
    for (const LocalVertex local : halo_->boundary(type)) {
      if (!orbit.has_all_images || images_[i].contains(local)) domains_[i].insert(local);
    }
  }
  return domains_;
}

}  // namespace lode::internal
