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

// One candidate of a partitioned network while its support is being found.
//
// A part answers for the embeddings that map an inner vertex to one that it owns, and holds all of
// those. It can therefore decide each owned candidate of an inner orbit. A leaf's image is decided
// by the parts that own its neighbours, so there the ring's candidates count too, and the exact
// number of images is known only when the ring's have been sent to their owners.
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

  // The steps for the rank that takes this candidate for its part.
  void begin(std::vector<VertexSet> domains, Arena& arena, Worker& worker);
  void advance(Worker& worker);
  // The owned vertices that may be images, once `restrict` has cut them to the inherited ones.
  std::span<const VertexSet> widen_to_owned_images() const;

  // The steps for every rank. Counts are summed over the ranks in between these two.
  void add_counts(std::vector<std::uint64_t>& counts) const;
  void take_sums(std::span<const std::uint64_t>& sums);

  bool wants_images() const;
  // `outgoing` is by group. Each record starts with `tag`.
  void send_images(std::uint64_t tag, std::vector<Packer>& outgoing);
  void receive_images(Unpacker& message);

 private:
  struct Orbit {
    VertexId vertex;
    LabelId label;
    bool is_leaf;
    bool wants_images = false;
    bool has_all_images = false;
    // Over all parts.
    std::uint64_t confirmed = 0;
    std::uint64_t possible = 0;
  };

  bool is_taken() const { return !domains_.empty(); }
  LocalVertex counted(const Orbit& orbit) const;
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
  unsigned sums_taken_ = 0;
  bool is_filtered_everywhere_ = false;
  bool has_sent_images_ = false;

  std::vector<VertexSet> domains_;
  std::vector<VertexSet> images_;
  bool is_filtered_ = false;
  unsigned passes_ = 0;
  unsigned budget_round_ = 0;
};

}  // namespace lode::internal
