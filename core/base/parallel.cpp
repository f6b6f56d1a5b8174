#include "core/base/parallel.h"

#include "core/base/error.h"
#include "runtime/memory/numa.h"

namespace lode::internal {

void Parallel::check_stop() const {
  if (stop.stop_requested()) throw Stopped();
}

void Parallel::for_each(std::size_t count, const Step& body) const {
  LoopRunner{threads, pool, trace}.for_each(count, [&](std::size_t i) {
    check_stop();
    body(i);
  });
}

void Parallel::pipeline(const Source& produce, const Step& transform, const Step& consume) const {
  const auto next_item = [&](std::size_t slot) {
    check_stop();
    return produce(slot);
  };
  LoopRunner{threads, pool, trace}.pipeline(next_item, transform, consume);
}

void Parallel::spread_bytes(void* start, std::size_t bytes) const {
  const MemoryPlacement* const placement =
      threads > 1 ? MemoryPlacement::of_this_process() : nullptr;
  if (placement != nullptr) placement->spread(start, bytes);
}

}  // namespace lode::internal
