#include <array>
#include <deque>
#include <mutex>
#include "runtime/mpi/cluster.h"
#include "runtime/system/module.h"

namespace lode::internal {
namespace {

class LoneRank : public Cluster {
 public:
  std::vector<Bytes> exchange(std::vector<Bytes> messages) override { return messages; }
  std::vector<Bytes> all_gather(Bytes message) override {
    return gather_at_root(std::move(message));
  }
  std::vector<std::uint64_t> sum(std::vector<std::uint64_t> numbers) override { return numbers; }

  void post(unsigned /*to*/, Channel channel, Bytes bytes) override {
    const std::lock_guard lock(mutex_);
    messages_[static_cast<std::size_t>(channel)].push_back({0, std::move(bytes)});
  }
  std::optional<Message> receive(Channel channel) override {
    const std::lock_guard lock(mutex_);
    std::deque<Message>& waiting = messages_[static_cast<std::size_t>(channel)];
    if (waiting.empty()) return std::nullopt;
    Message first = std::move(waiting.front());
    waiting.pop_front();
    return first;
  }
  std::size_t bytes_in_flight() override { return 0; }
  void drain(Channel channel, const std::function<void(const Message&)>& take) override {
    while (const std::optional<Message> message = receive(channel)) take(*message);
  }

  void finish() override {}
  void abort(int /*status*/) override {}

 private:
  std::mutex mutex_;
  std::array<std::deque<Message>, kChannels> messages_;
};

}  // namespace

std::unique_ptr<Cluster> Cluster::alone() { return std::make_unique<LoneRank>(); }

std::unique_ptr<Cluster> Cluster::join(std::size_t piece_bytes) {
  const auto& join = module_function<decltype(lode_join_ranks)>("mpi", "lode_join_ranks", "MPICH");
  return std::unique_ptr<Cluster>(join(piece_bytes));
}

}  // namespace lode::internal
