#pragma once

#include <cstdint>
#include "runtime/mpi/cluster.h"

namespace lode::internal {

// What a launcher has told this process through its environment. Reading it does not start MPI.
struct Launch {
  unsigned rank = 0;
  unsigned ranks = 1;

  // Call it before any thread starts.
  static Launch of_this_process();
};

// What one rank may take of its node.
struct NodeShare {
  unsigned cores = 1;
  unsigned turn = 0;  // Among the ranks that may run on the same cores.
  std::uint64_t memory_bytes = 0;
};

// A collective.
NodeShare share_node(Cluster& cluster);

}  // namespace lode::internal
