#include <fcntl.h>
#include <mpi.h>
#include <unistd.h>
#include <algorithm>
#include <climits>
#include <list>
#include <mutex>
#include <thread>
#include "runtime/mpi/cluster.h"
#include "runtime/scheduler/task.h"
#include "runtime/stats.h"

namespace lode::internal {
namespace {

constexpr int kExchangeTag = Cluster::kChannels;  // After those of the channels.

// MPI's own handler ends every rank when a call fails, so no result needs checking.
class MpiCluster : public Cluster {
 public:
  explicit MpiCluster(std::size_t piece_bytes) : piece_bytes_(piece_bytes) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    if (provided < MPI_THREAD_SERIALIZED) {
      throw std::runtime_error("this MPI library does not allow threads; use one that does");
    }
    int number = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &number);
    rank_ = static_cast<unsigned>(number);
    MPI_Comm_size(MPI_COMM_WORLD, &number);
    size_ = static_cast<unsigned>(number);
  }

  std::vector<Bytes> exchange(std::vector<Bytes> messages) override {
    sent_ = std::move(messages);
    own_numbers_.clear();
    for (const Bytes& message : sent_) own_numbers_.push_back(message.size());
    numbers_.resize(size_);
    start([&](MPI_Request* request) {
      MPI_Ialltoall(own_numbers_.data(), 1, MPI_UINT64_T, numbers_.data(), 1, MPI_UINT64_T,
                    MPI_COMM_WORLD, request);
    });
    wait();
    received_.assign(size_, {});
    received_[rank_].swap(sent_[rank_]);
    // Each rank starts with its successor, so that they do not all write to rank 0 first.
    for (unsigned step = 1; step < size_; ++step) {
      const unsigned other = (rank_ + step) % size_;
      received_[other].resize(numbers_[other]);
      start_pieces(MPI_Irecv, received_[other], other);
      start_pieces(MPI_Isend, sent_[other], other);
      bytes_sent_ += sent_[other].size() + sizeof(std::uint64_t);
    }
    wait();
    sent_.clear();
    return std::move(received_);
  }

  std::vector<Bytes> all_gather(Bytes message) override {
    std::vector<std::uint64_t> sizes(size_);
    sizes[rank_] = message.size();
    sizes = sum(std::move(sizes));
    bytes_sent_ += message.size() * (size_ - 1);
    std::vector<Bytes> messages(size_);
    const std::size_t bytes_per_rank = std::max<std::size_t>(1, piece_bytes_ / size_);
    const std::uint64_t longest = std::ranges::max(sizes);
    for (std::uint64_t done = 0; done < longest; done += bytes_per_rank) {
      counts_.clear();
      places_.assign(1, 0);
      for (const std::uint64_t size : sizes) {
        counts_.push_back(static_cast<int>(std::min(bytes_per_rank, size - std::min(size, done))));
        places_.push_back(places_.back() + counts_.back());
      }
      gathered_.resize(static_cast<std::size_t>(places_.back()));
      if (counts_[rank_] > 0) message.copy(gathered_.data() + places_[rank_], bytes_per_rank, done);
      start([&](MPI_Request* request) {
        MPI_Iallgatherv(MPI_IN_PLACE, 0, MPI_BYTE, gathered_.data(), counts_.data(), places_.data(),
                        MPI_BYTE, MPI_COMM_WORLD, request);
      });
      wait();
      for (unsigned other = 0; other < size_; ++other) {
        messages[other].append(gathered_.data() + places_[other],
                               gathered_.data() + places_[other + 1]);
      }
    }
    Bytes().swap(gathered_);
    return messages;
  }

  std::vector<std::uint64_t> sum(std::vector<std::uint64_t> numbers) override {
    numbers_ = std::move(numbers);
    bytes_sent_ += numbers_.size() * sizeof(std::uint64_t);
    const std::size_t piece = std::max<std::size_t>(1, piece_bytes_ / sizeof(std::uint64_t));
    for (std::size_t done = 0; done < numbers_.size(); done += piece) {
      start([&](MPI_Request* request) {
        MPI_Iallreduce(MPI_IN_PLACE, numbers_.data() + done,
                       static_cast<int>(std::min(piece, numbers_.size() - done)), MPI_UINT64_T,
                       MPI_SUM, MPI_COMM_WORLD, request);
      });
      wait();
    }
    return std::move(numbers_);
  }

  void post(unsigned to, Channel channel, Bytes bytes) override {
    if (bytes.size() > INT_MAX) throw std::length_error("a message between ranks exceeds 2 GiB");
    if (to != rank_) bytes_sent_ += bytes.size();
    const std::lock_guard lock(mutex_);
    Posted& message = posted_.emplace_back(Posted{std::move(bytes), channel, MPI_REQUEST_NULL});
    // A synchronous send ends only when it is received, which lets a sender pace itself.
    MPI_Issend(message.bytes.data(), static_cast<int>(message.bytes.size()), MPI_BYTE,
               static_cast<int>(to), static_cast<int>(channel), MPI_COMM_WORLD, &message.request);
  }

  std::optional<Message> receive(Channel channel) override {
    std::unique_lock lock(mutex_);
    forget_delivered();
    int found = 0;
    MPI_Message handle = MPI_MESSAGE_NULL;
    MPI_Status status;
    // A probe that finds nothing may still have made MPI fetch a message, which a second probe
    // finds.
    for (int attempt = 0; attempt < 2 && found == 0; ++attempt) {
      MPI_Improbe(MPI_ANY_SOURCE, static_cast<int>(channel), MPI_COMM_WORLD, &found, &handle,
                  &status);
    }
    if (found == 0) return std::nullopt;
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    Message message{static_cast<unsigned>(status.MPI_SOURCE),
                    Bytes(static_cast<std::size_t>(size), '\0')};
    std::vector<MPI_Request> request(1);
    MPI_Imrecv(message.bytes.data(), size, MPI_BYTE, &handle, request.data());
    lock.unlock();
    wait_until({}, [&] { return are_done(request); });
    return message;
  }

  std::size_t bytes_in_flight() override {
    const std::lock_guard lock(mutex_);
    forget_delivered();
    std::size_t bytes = 0;
    for (const Posted& message : posted_) bytes += message.bytes.size();
    return bytes;
  }

  // A rank enters the barrier once its own messages have been received, and goes on receiving until
  // all have entered.
  void drain(Channel channel, const std::function<void(const Message&)>& take) override {
    const auto take_all_until = [&](const auto& is_done) {
      wait_until(stop_, [&] {
        while (const std::optional<Message> message = receive(channel)) take(*message);
        return is_done();
      });
    };
    take_all_until([&] {
      const std::lock_guard lock(mutex_);
      return std::ranges::count(posted_, channel, &Posted::channel) == 0;
    });
    start([&](MPI_Request* request) { MPI_Ibarrier(MPI_COMM_WORLD, request); });
    take_all_until([&] { return are_done(requests_); });
    requests_.clear();
  }

  // MPI_Finalize would spin while it waits for the others, and allows no message to be under way.
  void finish() override {
    for (int channel = 0; channel < kChannels; ++channel) {
      drain(static_cast<Channel>(channel), [](const Message&) {});
    }
    // Over TCP, MPICH 4.0 hangs if a rank closes its connections after a peer has closed its own
    // and stopped answering. The pause lets every rank leave the barrier before any starts to
    // close.
    constexpr std::chrono::milliseconds kTimeToLeaveBarrier(20);
    std::this_thread::sleep_for(kTimeToLeaveBarrier);
    const std::lock_guard lock(mutex_);
    MPI_Finalize();
  }

  void abort(int status) override {
    // The launcher drops whatever output it has not passed on yet. MPI's own note would only bury
    // the message that the user needs.
    constexpr std::chrono::milliseconds kTimeForOutput(100);
    std::this_thread::sleep_for(kTimeForOutput);
    ::dup2(::open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
    const std::lock_guard lock(mutex_);
    MPI_Abort(MPI_COMM_WORLD, status);
  }

 private:
  struct Posted {
    Bytes bytes;
    Channel channel;
    MPI_Request request;
  };

  template <class Call>
  void start(const Call& call) {
    if (stop_.stop_requested()) throw Cancelled();
    const std::lock_guard lock(mutex_);
    call(&requests_.emplace_back());
  }

  template <class Transfer>
  void start_pieces(const Transfer& transfer, Bytes& bytes, unsigned other) {
    for (std::size_t done = 0; done < bytes.size(); done += piece_bytes_) {
      start([&](MPI_Request* request) {
        transfer(bytes.data() + done, static_cast<int>(std::min(piece_bytes_, bytes.size() - done)),
                 MPI_BYTE, static_cast<int>(other), kExchangeTag, MPI_COMM_WORLD, request);
      });
    }
  }

  void wait() {
    ++collectives_;
    wait_until(stop_, [&] { return are_done(requests_); });
    requests_.clear();
  }

  // It yields at first, as most waits are short. After that, each sleep is a small fraction of the
  // time waited so far.
  template <class IsDone>
  static void wait_until(const std::stop_token& stop, const IsDone& is_done) {
    constexpr Nanoseconds kYieldTime = 200'000;
    constexpr Nanoseconds kLongestNap = 2'000'000;
    for (const Nanoseconds start = clock_now(); !is_done();) {
      if (stop.stop_requested()) throw Cancelled();
      if (const Nanoseconds waited = clock_now() - start; waited < kYieldTime) {
        std::this_thread::yield();
      } else {
        std::this_thread::sleep_for(std::chrono::nanoseconds(std::min(waited / 8, kLongestNap)));
      }
    }
  }

  // Each MPI_Testall moves only one fragment of a long message, so a single test between two sleeps
  // would slow the transfer.
  bool are_done(std::vector<MPI_Request>& requests) {
    constexpr int kTestsPerNap = 16;
    const std::lock_guard lock(mutex_);
    int done = 0;
    for (int test = 0; test < kTestsPerNap && done == 0; ++test) {
      MPI_Testall(static_cast<int>(requests.size()), requests.data(), &done, MPI_STATUSES_IGNORE);
    }
    return done != 0;
  }

  void forget_delivered() {
    posted_.remove_if([](Posted& message) {
      int done = 0;
      MPI_Test(&message.request, &done, MPI_STATUS_IGNORE);
      return done != 0;
    });
  }

  std::size_t piece_bytes_;
  std::mutex mutex_;  // Around every call of MPI.
  std::list<Posted> posted_;
  // The current collective's buffers. They are members because MPI goes on using them if the
  // collective is cancelled.
  std::vector<MPI_Request> requests_;
  std::vector<Bytes> sent_;
  std::vector<Bytes> received_;
  std::vector<std::uint64_t> own_numbers_;
  std::vector<std::uint64_t> numbers_;
  std::vector<int> counts_;
  std::vector<int> places_;
  Bytes gathered_;
};

}  // namespace

Cluster* lode_join_ranks(std::size_t piece_bytes) { return new MpiCluster(piece_bytes); }

}  // namespace lode::internal
