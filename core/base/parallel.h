#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <stop_token>

#include "core/base/raw_vector.h"
#include "runtime/scheduler/loops.h"

namespace lode::internal {

// The loops of LoopRunner, for the phases before and after a search. They throw Stopped when asked
// to stop.
struct Parallel {
  using Step = LoopRunner::Step;
  using Source = LoopRunner::Source;

  unsigned threads = 1;
  std::stop_token stop;
  ThreadPool* pool = nullptr;
  Trace* trace = nullptr;

  void for_each(std::size_t count, const Step& body) const;

  // Calls body(begin, end) for consecutive ranges of `size` items, which together make `count`.
  template <class Body>
  void for_ranges(std::size_t count, std::size_t size, const Body& body) const {
    for_each((count + size - 1) / size,
             [&](std::size_t i) { body(i * size, std::min(count, (i + 1) * size)); });
  }

  std::size_t pipeline_slots() const { return internal::pipeline_slots(threads); }
  void pipeline(const Source& produce, const Step& transform, const Step& consume) const;

  // For a large array that all threads will read, before they fill it: see MemoryPlacement.
  template <class Array>
  void spread(Array& array) const {
    spread_bytes(array.data(), array.size() * sizeof(array[0]));
  }

  // See touch_pages().
  template <class Array>
  void touch(Array& array) const {
    constexpr std::size_t kHugePage = std::size_t{2} << 20;
    for_ranges(array.size(), kHugePage / sizeof(array[0]), [&](std::size_t begin, std::size_t end) {
      touch_pages(&array[begin], end - begin);
    });
  }

  void check_stop() const;
  // The same loops, for work that must be completed even after a stop request.
  Parallel without_stop() const { return {threads, {}, pool, trace}; }

 private:
  void spread_bytes(void* start, std::size_t bytes) const;
};

}  // namespace lode::internal
