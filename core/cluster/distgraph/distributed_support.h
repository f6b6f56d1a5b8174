#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/cluster/distgraph/halo.h"
#include "core/cluster/distributed_context.h"
#include "core/network/levels/level_search.h"
#include "core/network/support/support.h"

namespace lode::internal {

// Finds the support of one candidate in a partitioned network.
//
// A part is responsible for the embeddings that map an inner (non-leaf) pattern vertex to a vertex
// that it owns, and it holds all of those. It can therefore decide whether an owned vertex is an
// image of an inner vertex. A leaf's image is decided by the parts that own its neighbours, so for
// leaves a part tests its first-hop vertices too. The exact count is then known only after those
// images have been sent to their owners.
class DistributedSupport {
 public:
  enum class State { kOpen, kInfrequent, kFrequent };

  DistributedSupport(const NetworkJob& job, const Halo& halo, const NetworkCandidate& candidate,
                     Bounds bounds);

  const Pattern& pattern() const { return pattern_; }
  State state() const { return state_; }
  std::uint64_t support() const { return upper_; }
  bool has_sent_images() const { return has_sent_images_; }
  Problem problem(std::uint64_t min_support) const;

  // These three are called only on the rank that evaluates this candidate for its part.
  void begin(std::vector<VertexSet> domains, Arena& arena, Worker& worker);
  void advance(Worker& worker);
  // Returns a superset of the owned images, for the children to inherit. The caller intersects it
  // with the domains that this candidate inherited.
  std::span<const VertexSet> widen_to_owned_images() const;

  // The rest are called on every rank.
  //
  // Local pruning: each orbit of a frequent pattern has at least a K-th of the threshold in one of
  // the K parts. The paper asks that of one orbit only, in its equation 2. The first function says
  // whether each orbit may have so many here, and the second takes whether it may in any part.
  void add_local_verdicts(std::vector<bool>& verdicts) const;
  bool prune_locally(std::vector<bool>::const_iterator& verdicts);

  // The caller sums the counts over the ranks between these two.
  void add_counts(std::vector<std::uint64_t>& counts) const;
  void take_sums(std::span<const std::uint64_t>& sums);

  bool wants_images() const;
  // `outgoing` has one message for each group. Each record starts with `tag`.
  void send_images(std::uint64_t tag, std::vector<Packer>& outgoing);
  void receive_images(Unpacker& message);

 private:
  struct Orbit {
    VertexId vertex;
    LabelId label;
    bool is_leaf;
    bool wants_images = false;
    bool has_all_images = false;
    // The lower and upper bounds on the number of images, summed over all parts.
    std::uint64_t confirmed = 0;
    std::uint64_t possible = 0;
  };

  bool is_taken() const { return !domains_.empty(); }
  LocalVertex counted(const Orbit& orbit) const;
  std::uint64_t local_threshold() const;
  void filter(std::uint64_t floor, Worker& worker);
  void search(Worker& worker);

  const NetworkJob* job_;
  const Halo* halo_;
  const NetworkCandidate* candidate_;
  Bounds bounds_;
  Pattern pattern_;
  std::vector<Orbit> orbits_;
  State state_ = State::kOpen;
  std::uint64_t upper_ = 0;
  bool is_filtered_everywhere_ = false;
  bool has_sent_images_ = false;

  std::vector<VertexSet> domains_;
  std::vector<VertexSet> images_;
  bool is_filtered_ = false;
  unsigned passes_ = 0;
  unsigned budget_round_ = 0;
};

}  // namespace lode::internal
