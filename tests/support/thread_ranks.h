#pragma once

#include <array>
#include <barrier>
#include <deque>
#include <mutex>
#include <thread>

#include "runtime/mpi/cluster.h"

namespace lode::internal::test {

// Ranks that are threads of this process, so that ThreadSanitizer sees the cluster layer's threads.
class ThreadRanks {
 public:
  // Calls body(cluster) on each rank.
  template <class Body>
  static void run(unsigned ranks, const Body& body) {
    ThreadRanks all(ranks);
    std::vector<std::jthread> threads;
    for (unsigned rank = 0; rank < ranks; ++rank) {
      threads.emplace_back([&, rank] {
        Rank cluster(all, rank);
        body(cluster);
      });
    }
  }

 private:
  explicit ThreadRanks(unsigned ranks) : barrier_(ranks), sent_(ranks), posted_(ranks) {}

  class Rank : public Cluster {
   public:
    Rank(ThreadRanks& all, unsigned rank) : all_(all) {
      rank_ = rank;
      size_ = static_cast<unsigned>(all.sent_.size());
    }

    std::vector<Bytes> exchange(std::vector<Bytes> messages) override {
      all_.sent_[rank_] = std::move(messages);
      all_.barrier_.arrive_and_wait();
      std::vector<Bytes> received;
      for (std::vector<Bytes>& sent : all_.sent_) received.push_back(std::move(sent[rank_]));
      all_.barrier_.arrive_and_wait();
      return received;
    }
    std::vector<Bytes> all_gather(Bytes message) override {
      return exchange(std::vector<Bytes>(size_, message));
    }
    std::vector<std::uint64_t> sum(std::vector<std::uint64_t> numbers) override {
      Packer own;
      for (std::uint64_t& number : numbers) own << std::exchange(number, 0);
      for (const Bytes& bytes : all_gather(own.take())) {
        Unpacker message(bytes);
        for (std::uint64_t& number : numbers) number += message.wide();
      }
      return numbers;
    }

    void post(unsigned to, Channel channel, Bytes bytes) override {
      const std::lock_guard lock(all_.mutex_);
      all_.posted_[to][static_cast<std::size_t>(channel)].push_back({rank_, std::move(bytes)});
    }
    std::optional<Message> receive(Channel channel) override {
      const std::lock_guard lock(all_.mutex_);
      std::deque<Message>& waiting = all_.posted_[rank_][static_cast<std::size_t>(channel)];
      if (waiting.empty()) return std::nullopt;
      Message first = std::move(waiting.front());
      waiting.pop_front();
      return first;
    }
    std::size_t bytes_in_flight() override { return 0; }
    void drain(Channel channel, const std::function<void(const Message&)>& take) override {
      all_.barrier_.arrive_and_wait();
      while (const std::optional<Message> message = receive(channel)) take(*message);
      all_.barrier_.arrive_and_wait();
    }

    void finish() override {}
    void abort(int /*status*/) override {}

   private:
    ThreadRanks& all_;
  };

  std::barrier<> barrier_;
  std::vector<std::vector<Bytes>> sent_;
  std::mutex mutex_;
  std::vector<std::array<std::deque<Cluster::Message>, Cluster::kChannels>> posted_;
};

}  // namespace lode::internal::test
