#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <vector>
#include "runtime/wire.h"

namespace lode::internal {

// The ranks of one run. Every rank must make the same collective calls in the same order, each from
// one thread. Waits sleep rather than spin, so ranks can share cores.
class Cluster {
 public:
  // Messages on one channel from one rank arrive in order.
  enum class Channel { kWork, kAlarm, kOutput };
  static constexpr int kChannels = 3;
  struct Message {
    unsigned from;
    Bytes bytes;
  };

  // One rank, without MPI.
  static std::unique_ptr<Cluster> alone();
  // Starts MPI. No single MPI call carries more than `piece_bytes`, as its counts are 32 bits wide.
  // Throws std::runtime_error in a build without MPI.
  static std::unique_ptr<Cluster> join(std::size_t piece_bytes = std::size_t{1} << 30);
  virtual ~Cluster() = default;

  unsigned rank() const { return rank_; }
  unsigned size() const { return size_; }
  bool is_root() const { return rank_ == 0; }
  // The bytes that this rank has sent. A message to all other ranks counts once for each.
  std::uint64_t bytes_sent() const { return bytes_sent_; }
  // The calls of MPI so far that every rank had to take part in.
  std::uint64_t collectives() const { return collectives_; }

  // The collectives. Messages are listed by rank.
  virtual std::vector<Bytes> exchange(std::vector<Bytes> messages) = 0;
  virtual std::vector<Bytes> all_gather(Bytes message) = 0;
  virtual std::vector<std::uint64_t> sum(std::vector<std::uint64_t> numbers) = 0;
  std::vector<Bytes> gather_at_root(Bytes message) {
    std::vector<Bytes> messages(size_);
    messages[0] = std::move(message);
    return exchange(std::move(messages));
  }
  Bytes broadcast(Bytes message) {
    return std::move(all_gather(is_root() ? std::move(message) : Bytes())[0]);
  }

  // Point-to-point messages, which any thread may use. None of these waits for another rank to act.
  virtual void post(unsigned to, Channel channel, Bytes bytes) = 0;
  virtual std::optional<Message> receive(Channel channel) = 0;
  // The size of the posted messages that have not been received yet.
  virtual std::size_t bytes_in_flight() = 0;
  // A collective, for when nobody posts on the channel any more. It passes `take` what is still
  // under way to this rank.
  virtual void drain(Channel channel, const std::function<void(const Message&)>& take) = 0;

  // After the stop, a collective throws Cancelled rather than wait, and only abort() can follow.
  void give_up_on(std::stop_token stop) { stop_ = std::move(stop); }
  // One of these two ends the run. finish() is a collective. Any one rank may call abort(), at any
  // time, to end all of them.
  virtual void finish() = 0;
  virtual void abort(int status) = 0;

 protected:
  unsigned rank_ = 0;
  unsigned size_ = 1;
  std::atomic<std::uint64_t> bytes_sent_ = 0;
  std::uint64_t collectives_ = 0;
  std::stop_token stop_;
};

// The entry of the module "mpi".
extern "C" Cluster* lode_join_ranks(std::size_t piece_bytes);

}  // namespace lode::internal
