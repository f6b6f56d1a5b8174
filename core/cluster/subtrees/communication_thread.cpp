#include "core/cluster/subtrees/communication_thread.h"

#include <chrono>

#include "core/cluster/pattern_wire.h"
#include "runtime/simulation/timed_step.h"

namespace lode::internal {
namespace {

// The first number of a message. Lower values are those of LoadBalancer::Kind.
enum MessageKind : std::uint64_t { kPatterns = 8, kCounts };

void post(Cluster& cluster, unsigned to, std::uint64_t kind, std::string_view body) {
  Packer message;
  (message << kind).text(body);
  cluster.post(to, Cluster::Channel::kWork, message.take());
}

class ForwardingLane : public PatternSink::Lane {
 public:
  explicit ForwardingLane(Cluster& cluster) : cluster_(&cluster) {}

  bool add(const FoundPattern& found) override {
    constexpr std::size_t kMessageBytes = 32 << 10;
    constexpr Nanoseconds kLongestHold = 1'000'000'000;
    packer_.add(found);
    return packer_.message().size() >= kMessageBytes || clock_now() - last_sent_ > kLongestHold;
  }

  bool needs_flush() const override { return packer_.message().size() > 0; }

  void flush() override {
    wait_for_room();
    const TimedStep step(TimedStep::kExclusive);
    post(*cluster_, 0, kPatterns, packer_.take());
    last_sent_ = clock_now();
  }

 private:
  void wait_for_room() const {
    constexpr std::size_t kMostUnderWay = 4 << 20;
    const TimedStep step(TimedStep::kWait);
    while (cluster_->bytes_in_flight() > kMostUnderWay) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }

  Cluster* cluster_;
  PatternPacker packer_;
  Nanoseconds last_sent_ = clock_now();
};

}  // namespace

std::unique_ptr<PatternSink::Lane> ForwardingSink::open_lane() {
  return std::make_unique<ForwardingLane>(*cluster_);
}

CommunicationThread::CommunicationThread(Cluster& cluster, const EdgeTypes& types,
                                         Reporter& reporter, Progress& progress,
                                         const RuntimeOptions& runtime, bool sends_counts)
    : cluster_(cluster),
      types_(types),
      reporter_(reporter),
      progress_(progress),
      lane_(runtime.threads),
      sends_counts_(sends_counts),
      on_stop_(runtime.stop, [this] { stop_.request_stop(); }),
      balancer_(cluster.rank(), cluster.size()),
      thread_([this](const std::stop_token& ending) { serve(ending); }) {}

std::optional<Route> CommunicationThread::next_work() {
  std::unique_lock lock(mutex_);
  std::optional<Bytes> work;
  while (!(work = balancer_.next())) {
    send_messages();
    idle_since_ = clock_now();
    changed_.notify_all();
    changed_.wait(lock, stop_.get_token(),
                  [&] { return balancer_.has_work() || balancer_.is_done(); });
    idle_since_.reset();
    if (!balancer_.has_work()) return std::nullopt;
  }
  Route route;
  for (Unpacker steps(*work); !steps.done();) route.push_back(unpack_code(steps));
  routes_received_ += route.empty() ? 0 : 1;
  return route;
}

void CommunicationThread::finish() {
  thread_.request_stop();
  thread_.join();
  if (failure_) std::rethrow_exception(failure_);
  if (stop_.stop_requested()) return;
  send_counts();
  cluster_.drain(Cluster::Channel::kWork,
                 [this](const Cluster::Message& message) { handle(message); });
}

bool CommunicationThread::takes(bool has_spare, const Worker& worker) {
  if (!wants_attention_.exchange(false)) return false;
  const std::lock_guard lock(mutex_);
  const Team& team = worker.team();
  if (!has_spare && (team.size() == 1 || team.idle_workers() > 0)) balancer_.run_low();
  send_messages();
  // A worker that has nothing to give leaves the request to the next one.
  if (balancer_.is_asked()) wants_attention_ = true;
  return has_spare && balancer_.is_asked();
}

bool CommunicationThread::offer(const Route& route) {
  Packer steps;
  for (const std::vector<CodeEdge>& step : route) pack_code(step, steps);
  const std::lock_guard lock(mutex_);
  if (!balancer_.is_asked()) return false;
  balancer_.give(steps.take());
  send_messages();
  return true;
}

// Each poll takes the core from a worker, so the thread polls rarely unless this rank has just
// fallen idle.
void CommunicationThread::serve(const std::stop_token& ending) try {
  constexpr Nanoseconds kShortestNap = 100'000;
  constexpr Nanoseconds kLongestNap = 2'000'000;
  constexpr Nanoseconds kCountInterval = 200'000'000;
  for (Nanoseconds counted_at = clock_now(); !ending.stop_requested() && !stop_.stop_requested();) {
    if (const std::optional<Cluster::Message> message = cluster_.receive(Cluster::Channel::kWork)) {
      handle(*message);
      continue;
    }
    if (clock_now() - counted_at > kCountInterval) {
      send_counts();
      counted_at = clock_now();
    }
    std::unique_lock lock(mutex_);
    if (balancer_.is_done()) return;
    wants_attention_ = balancer_.is_asked() || !(balancer_.has_asked() || balancer_.has_work());
    const Nanoseconds nap = idle_since_ ? (clock_now() - *idle_since_) / 4 : kLongestNap;
    changed_.wait_for(lock, std::chrono::nanoseconds(std::clamp(nap, kShortestNap, kLongestNap)));
  }
} catch (...) {
  failure_ = std::current_exception();
  stop_.request_stop();
}

void CommunicationThread::handle(const Cluster::Message& message) {
  Unpacker envelope(message.bytes);
  const std::uint64_t kind = envelope.wide();
  const std::string_view text = envelope.text();
  Unpacker body(text);
  if (kind == kPatterns) {
    for (PatternUnpacker patterns(types_); !body.done();) {
      reporter_.report_as(lane_, patterns.next(body));
    }
  } else if (kind == kCounts) {
    const std::uint64_t patterns = body.wide();
    progress_.add_counted(lane_, patterns, body.number());
  } else {
    const std::lock_guard lock(mutex_);
    balancer_.receive({message.from, static_cast<LoadBalancer::Kind>(kind), Bytes(text)});
    send_messages();
    changed_.notify_all();
  }
}

void CommunicationThread::send_messages() {
  for (const LoadBalancer::Message& message : balancer_.take_messages()) {
    post(cluster_, message.rank, message.kind, message.work);
  }
}

void CommunicationThread::send_counts() {
  const std::uint64_t patterns = progress_.patterns();
  if (!sends_counts_ || patterns == 0) return;
  Packer counts;
  counts << patterns - std::exchange(patterns_sent_, patterns) << progress_.most_edges();
  post(cluster_, 0, kCounts, counts.take());
}

}  // namespace lode::internal
