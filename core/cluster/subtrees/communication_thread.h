#pragma once

#include <condition_variable>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <thread>

#include "core/cluster/subtrees/load_balancer.h"
#include "core/database/search/search.h"
#include "core/mining/reporter.h"
#include "runtime/mpi/cluster.h"

namespace lode::internal {

// Sends a rank's patterns to the root's CommunicationThread, and waits while too many are under
// way.
class ForwardingSink : public PatternSink {
 public:
  explicit ForwardingSink(Cluster& cluster) : cluster_(&cluster) {}

  std::unique_ptr<Lane> open_lane() override;

 private:
  Cluster* cluster_;
};

// A thread that handles one rank's messages while its workers search. On the root it also runs the
// LoadBalancer, and reports the other ranks' patterns through the reporter's last lane.
class CommunicationThread : public WorkExporter {
 public:
  CommunicationThread(Cluster& cluster, const EdgeTypes& types, Reporter& reporter,
                      const RuntimeOptions& runtime);

  // Requested when the run is stopped, or this thread has failed.
  std::stop_token stop_token() const { return stop_.get_token(); }

  // Tells the root that this rank is idle, and waits for work. Returns nothing when all ranks are
  // idle, or after a stop.
  std::optional<Route> next_work();
  // Ends the thread, and rethrows its failure.
  void finish();

  bool offer(const Route& route) override;

 private:
  void serve(const std::stop_token& ending);
  void handle(const Cluster::Message& message);
  void send(const std::vector<LoadBalancer::Order>& orders);

  Cluster& cluster_;
  const EdgeTypes& types_;
  Reporter& reporter_;
  unsigned lane_;
  LoadBalancer balancer_;
  std::stop_source stop_;
  std::stop_callback<std::function<void()>> on_stop_;

  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::optional<Route> work_;
  bool is_done_ = false;
  std::atomic<bool> is_idle_ = false;
  std::exception_ptr failure_;
  std::jthread thread_;
};

}  // namespace lode::internal
