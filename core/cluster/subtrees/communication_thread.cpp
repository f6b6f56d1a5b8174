#include "core/cluster/subtrees/communication_thread.h"

#include <chrono>

#include "core/cluster/pattern_wire.h"
#include "runtime/simulation/timed_step.h"

namespace lode::internal {
namespace {

// The first number of a message. Values below kFirstToRoot are those of LoadBalancer::Order::Kind.
enum MessageKind : std::uint64_t { kFirstToRoot = 8, kPatterns = kFirstToRoot, kOffer, kIdle };

void post_to_root(Cluster& cluster, MessageKind kind, std::string_view body) {
  Packer message;
  (message << kind).text(body);
  cluster.post(0, Cluster::Channel::kWork, message.take());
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
    post_to_root(*cluster_, kPatterns, packer_.take());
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
                                         Reporter& reporter, const RuntimeOptions& runtime)
    : cluster_(cluster),
      types_(types),
      reporter_(reporter),
      lane_(runtime.threads),
      balancer_(cluster.size()),
      on_stop_(runtime.stop, [this] { stop_.request_stop(); }),
      thread_([this](const std::stop_token& ending) { serve(ending); }) {}

std::optional<Route> CommunicationThread::next_work() {
  post_to_root(cluster_, kIdle, "");
  std::unique_lock lock(mutex_);
  is_idle_ = true;
  changed_.notify_all();
  changed_.wait(lock, stop_.get_token(), [&] { return work_ || is_done_; });
  is_idle_ = false;
  return std::exchange(work_, std::nullopt);
}

void CommunicationThread::finish() {
  thread_.request_stop();
  thread_.join();
  if (failure_) std::rethrow_exception(failure_);
}

bool CommunicationThread::offer(const Route& route) {
  if (!wants_work_.exchange(false)) return false;
  Packer steps;
  for (const std::vector<CodeEdge>& step : route) pack_code(step, steps);
  post_to_root(cluster_, kOffer, steps.take());
  return true;
}

// Each poll takes the core from a worker, so the thread polls rarely unless this rank is idle.
void CommunicationThread::serve(const std::stop_token& ending) try {
  constexpr std::chrono::microseconds kShortNap(100);
  constexpr std::chrono::microseconds kLongNap(1000);
  while (!ending.stop_requested() && !stop_.stop_requested()) {
    if (const std::optional<Cluster::Message> message = cluster_.receive(Cluster::Channel::kWork)) {
      handle(*message);
      continue;
    }
    std::unique_lock lock(mutex_);
    if (is_done_ && cluster_.bytes_in_flight() == 0) return;
    changed_.wait_for(lock, is_idle_ ? kShortNap : kLongNap);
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
  } else if (kind >= kFirstToRoot) {
    send(kind == kIdle ? balancer_.idle(message.from)
                       : balancer_.offered(message.from, Bytes(text)));
  } else if (kind == LoadBalancer::Order::kWanted) {
    wants_work_ = true;
  } else {
    wants_work_ = false;
    const std::lock_guard lock(mutex_);
    is_done_ = kind == LoadBalancer::Order::kDone;
    if (!is_done_) work_.emplace();
    while (!body.done()) work_->push_back(unpack_code(body));
    changed_.notify_all();
  }
}

void CommunicationThread::send(const std::vector<LoadBalancer::Order>& orders) {
  for (const LoadBalancer::Order& order : orders) {
    Packer message;
    (message << order.kind).text(order.work);
    cluster_.post(order.rank, Cluster::Channel::kWork, message.take());
  }
}

}  // namespace lode::internal
