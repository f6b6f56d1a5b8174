#pragma once

#include <vector>
#include "runtime/mpi/cluster.h"

namespace lode::internal {

// A collective. The root's lists become those of all ranks, joined in the order of the ranks. The
// others' are emptied.
inline void join_at_root(std::vector<std::vector<std::uint32_t>>& lists, Cluster& cluster) {
  Packer own;
  for (std::vector<std::uint32_t>& list : lists) own.list(std::exchange(list, {}));
  for (const Bytes& bytes : cluster.gather_at_root(own.take())) {
    Unpacker message(bytes);
    for (std::size_t i = 0; !message.done(); ++i) message.list(lists.at(i));
  }
}

}  // namespace lode::internal
