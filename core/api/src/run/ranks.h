#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "core/api/src/run/stop_cause.h"
#include "runtime/mpi/cluster.h"
#include "runtime/mpi/launch.h"

namespace lode::internal {

// This process among those that a launcher has started. Only the root's work ever stops by itself:
// the other ranks pass their stops and failures to it as alarms, and it ends the job for all.
class RanksState {
 public:
  explicit RanksState(const Launch& launch) : launch_(launch) {}
  RanksState(const RanksState&) = delete;
  RanksState& operator=(const RanksState&) = delete;
  ~RanksState();

  const Launch& launch() const { return launch_; }
  bool is_root() const { return launch_.rank == 0; }

  // Starts MPI, unless it has started. Throws UsageError if the other ranks cannot be reached, and
  // this process then counts as a root. `on_delay` is called if they are slow to come.
  void join(const std::function<void(std::string)>& on_delay = {});
  // These two after join(). The first throws UsageError unless the ranks are still in step.
  Cluster& cluster() const;
  const NodeShare& node_share() const { return node_share_; }
  // After a job that failed or was stopped, ranks wait in different collectives.
  void mark_out_of_step() { is_in_step_ = false; }

  void send_alarm(const StopCause& cause);
  std::optional<StopCause> receive_alarm();

  void finish();
  void abort(int status, std::string_view message);

 private:
  [[noreturn]] void refuse_launch(std::string_view cause);

  Launch launch_;
  std::unique_ptr<Cluster> cluster_;
  NodeShare node_share_;
  bool is_in_step_ = true;
  bool has_finished_ = false;
};

}  // namespace lode::internal
