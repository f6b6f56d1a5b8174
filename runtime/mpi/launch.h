#pragma once

#include <cstdint>
#include "runtime/mpi/cluster.h"

namespace lode::internal {

// What a launcher has told this process through its environment. Reading it does not start MPI.
struct Launch {
  unsigned rank = 0;
  unsigned ranks = 1;        // 0 if only MPI can tell.
  bool may_be_farm = false;  // Slurm also starts tasks that have nothing to do with each other.

  // Call it before any thread starts.
  static Launch of_this_process();

  // Whether the launcher has hung up, as it does once a rank has ended MPI.
  static bool is_spent();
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
