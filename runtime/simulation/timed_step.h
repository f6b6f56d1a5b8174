#pragma once

#include <utility>

#include "runtime/stats.h"

namespace lode::internal {

// Marks a stretch of the calling thread's work that would not simply divide among more workers, so
// that the figures and the trace show it. It covers its own lifetime. Steps do not nest, and may
// not stand in a piece of Worker::for_each(). Outside a search or a loop, it does nothing.
class TimedStep {
 public:
  enum Kind {
    kWait,       // For another thread. It counts as idle time.
    kExclusive,  // Under a lock that all workers share.
    kWrite,      // A write to the output file, which others may bypass through a mapping.
  };

  // Hears of the steps of the thread that it is installed on.
  class Listener {
   public:
    virtual ~Listener() = default;
    virtual void begin_step() {}
    virtual void end_step(Kind kind, Nanoseconds time) = 0;
  };

  // Installs a listener on the calling thread, for as long as it lives.
  class Listening {
   public:
    explicit Listening(Listener* listener) : outer_(std::exchange(current, listener)) {}
    Listening(const Listening&) = delete;
    Listening& operator=(const Listening&) = delete;
    ~Listening() { current = outer_; }

   private:
    Listener* outer_;
  };

  explicit TimedStep(Kind kind) : kind_(kind) {
    if (listener_ == nullptr) return;
    listener_->begin_step();
    start_ = clock_now();
  }
  TimedStep(const TimedStep&) = delete;
  TimedStep& operator=(const TimedStep&) = delete;
  ~TimedStep() {
    if (listener_ != nullptr) listener_->end_step(kind_, clock_now() - start_);
  }

 private:
  static inline thread_local Listener* current = nullptr;

  Kind kind_;
  Listener* listener_ = current;
  Nanoseconds start_ = 0;
};

}  // namespace lode::internal
