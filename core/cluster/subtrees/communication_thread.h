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

// A thread that handles one rank's messages while its workers search. On the root it also takes the
// other ranks' patterns, through the reporter's last lane, or else their counts.
class CommunicationThread : public WorkExporter {
 public:
  CommunicationThread(Cluster& cluster, const EdgeTypes& types, Reporter& reporter,
                      Progress& progress, const RuntimeOptions& runtime, bool sends_counts);

  // Requested when the run is stopped, or this thread has failed.
  std::stop_token stop_token() const { return stop_.get_token(); }

  // Waits for work. Returns nothing when all ranks are idle, or after a stop.
  std::optional<Route> next_work();
  // Ends the thread, and rethrows its failure. Unless the run was stopped, it is a collective,
  // after which the root has all that was sent to it.
  void finish();

  std::uint64_t routes_received() const { return routes_received_; }

  bool takes(bool has_spare, const Worker& worker) override;
  bool offer(const Route& route) override;

 private:
  void serve(const std::stop_token& ending);
  void handle(const Cluster::Message& message);
  void send_messages();
  void send_counts();

  Cluster& cluster_;
  const EdgeTypes& types_;
  Reporter& reporter_;
  Progress& progress_;
  unsigned lane_;
  bool sends_counts_;
  std::uint64_t patterns_sent_ = 0;
  std::stop_source stop_;
  std::stop_callback<std::function<void()>> on_stop_;

  std::mutex mutex_;
  std::condition_variable_any changed_;
  LoadBalancer balancer_;
  std::optional<Nanoseconds> idle_since_;
  std::uint64_t routes_received_ = 0;
  std::exception_ptr failure_;
  std::jthread thread_;
};

}  // namespace lode::internal
