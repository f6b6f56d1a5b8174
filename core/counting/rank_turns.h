#pragma once

#include <vector>

namespace lode::internal {

// How ranks that each hold the network take pieces of work in turn. This base is for one process.
class RankTurns {
 public:
  virtual ~RankTurns() = default;

  // The number of ranks that take turns, and this rank's position among them.
  virtual unsigned turns() const { return 1; }
  virtual unsigned turn() const { return 0; }
  // A collective, which leaves every rank with the same sums.
  virtual void add_up(std::vector<double>& /*values*/) {}
};

}  // namespace lode::internal
