#include "runtime/memory/arena.h"

#include <algorithm>

#include "runtime/memory/numa.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

namespace lode::internal {
namespace {

// Chunks start small because a handed-over task has an arena of its own, often for a few rows.
constexpr std::size_t kSmallestChunk = std::size_t{2} << 10;
constexpr std::size_t kLargestChunk = std::size_t{4} << 20;

}  // namespace

void Arena::open_chunk(std::size_t bytes) {
  if (now_.chunks == chunks_.size()) chunks_.emplace_back();
  Chunk& chunk = chunks_[now_.chunks];
  if (chunk.size < bytes) {
    const std::size_t size =
        std::max(bytes, std::clamp(2 * now_.used, kSmallestChunk, kLargestChunk));
    chunk = {std::make_unique_for_overwrite<std::byte[]>(size), size};
    if (placement_ != nullptr) placement_->keep_near(chunk.bytes.get(), size);
    poison(chunk.bytes.get(), size);
  }
  ++now_.chunks;
  now_.top = chunk.bytes.get();
  end_ = now_.top + chunk.size;
}

void Arena::release(const Mark& mark) {
  peak_ = peak_bytes();
  if (mark.chunks != now_.chunks) {
    for (std::size_t i = mark.chunks; i < now_.chunks; ++i) {
      poison(chunks_[i].bytes.get(), chunks_[i].size);
    }
    const Chunk* last = mark.chunks == 0 ? nullptr : &chunks_[mark.chunks - 1];
    end_ = last == nullptr ? nullptr : last->bytes.get() + last->size;
    now_.top = end_;
  }
  poison(mark.top, static_cast<std::size_t>(now_.top - mark.top));
  now_ = mark;
}

#ifdef __SANITIZE_ADDRESS__
void Arena::poison(const void* start, std::size_t bytes) {
  ASAN_POISON_MEMORY_REGION(start, bytes);
}
void Arena::unpoison(const void* start, std::size_t bytes) {
  ASAN_UNPOISON_MEMORY_REGION(start, bytes);
}
#endif

}  // namespace lode::internal
