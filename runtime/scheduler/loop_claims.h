#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <optional>

namespace lode::internal {

// Assigns the pieces of a loop inside one search node, and decides when to ask for helpers. A
// request for help is a task in the ordinary queues. One that starts too late finds no piece left.
class LoopClaims {
 public:
  explicit LoopClaims(std::size_t pieces) : pieces_(pieces), unfinished_(pieces) {}

  std::optional<std::size_t> claim() {
    const std::size_t piece = next_++;
    return piece < pieces_ ? std::optional(piece) : std::nullopt;
  }

  // How many helper tasks the worker that claimed `piece` must push. It is two at most, so that no
  // single worker pays for waking a whole machine.
  std::size_t request_helpers(std::size_t piece, std::size_t idle_workers) {
    const std::size_t wanted = std::min(pieces_ - piece - 1, idle_workers);
    const std::size_t count =
        std::min<std::size_t>(2, wanted - std::min<std::size_t>(wanted, pending_helpers_));
    if (count > 0) pending_helpers_ += count;
    return count;
  }

  void helper_started() { --pending_helpers_; }
  // True for the last piece to end.
  bool finish_piece() { return --unfinished_ == 0; }
  bool finished() const { return unfinished_ == 0; }

 private:
  std::size_t pieces_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<std::size_t> unfinished_;
  std::atomic<std::size_t> pending_helpers_ = 0;
};

}  // namespace lode::internal
