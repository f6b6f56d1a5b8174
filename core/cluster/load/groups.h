#pragma once

#include <algorithm>
#include <cstddef>

#include "core/graph/partition/partition.h"
#include "runtime/mpi/cluster.h"

namespace lode::internal {

// Says which ranks hold which parts. With more parts than ranks, a rank merges several parts. With
// fewer, a group of ranks holds copies of one part, and divides its work round robin.
class Groups {
 public:
  Groups(const Cluster& cluster, PartId parts)
      : rank_(cluster.rank()), ranks_(cluster.size()), count_(std::min(parts, ranks_)) {}

  unsigned count() const { return count_; }
  unsigned own() const { return rank_ % count_; }
  unsigned of_part(PartId part) const { return part % count_; }
  unsigned size(unsigned group) const { return (ranks_ - group + count_ - 1) / count_; }
  bool is_leader() const { return rank_ < count_; }

  unsigned rank_for(unsigned group, std::size_t item) const {
    return group + count_ * static_cast<unsigned>(item % size(group));
  }
  // The member of a part's group that this rank asks about it.
  unsigned source_of(PartId part) const { return rank_for(of_part(part), rank_ / count_); }
  bool takes(std::size_t item) const { return rank_for(own(), item) == rank_; }

  // A collective. Gives `message` to the other members of this rank's group, and returns theirs.
  std::vector<Bytes> exchange_in_group(const Bytes& message, Cluster& cluster) const {
    if (count_ == ranks_) return {};
    std::vector<Bytes> messages(ranks_);
    for (unsigned other = own(); other < ranks_; other += count_) {
      if (other != rank_) messages[other] = message;
    }
    return cluster.exchange(std::move(messages));
  }

 private:
  unsigned rank_;
  unsigned ranks_;
  unsigned count_;
};

}  // namespace lode::internal
