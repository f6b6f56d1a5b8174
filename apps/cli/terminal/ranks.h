#pragma once

#include <memory>
#include <optional>
#include <stop_token>

#include "apps/cli/terminal/console.h"
#include "apps/cli/terminal/ticker.h"
#include "runtime/mpi/cluster.h"
#include "runtime/mpi/launch.h"

namespace lode::internal {

// This process among those that a launcher has started, or alone. The root does all the talking:
// the others pass their failures and signals to it, and it ends the run for all.
class Ranks {
 public:
  // Starts MPI only if there are several. Throws UsageError if the launcher is another MPI's.
  Ranks(const Launch& launch, Console& console);

  Cluster& cluster() const { return *cluster_; }
  bool is_root() const { return cluster_->is_root(); }
  // Only the root's work ever stops by itself.
  std::stop_token stop_token() const {
    return is_root() ? console_.stop_token() : std::stop_token();
  }

  // This rank's share of its node.
  unsigned cores() const;
  unsigned turn() const { return share_ ? share_->turn : 0; }
  std::uint64_t memory_bytes() const;

  // Every way out passes one of these. With several ranks, they return only if all is well.
  void end(const Ending& ending);
  void end_in_step();

 private:
  void pass_alarms();
  void alarm(const Ending& ending);

  Console& console_;
  std::unique_ptr<Cluster> cluster_;
  std::optional<NodeShare> share_;
  bool has_passed_stop_ = false;
  std::optional<Ticker> ticker_;
};

}  // namespace lode::internal
