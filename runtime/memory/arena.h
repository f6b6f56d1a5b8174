#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

namespace lode::internal {

class MemoryPlacement;

// Stack-ordered memory for a depth-first search: take a mark on entry to a node and release it on
// return. Released memory is kept for the next node. Only one thread may use an arena at a time.
class Arena {
 public:
  struct Mark {
    std::size_t chunks = 0;
    std::byte* top = nullptr;
    std::size_t used = 0;
  };

  static constexpr std::size_t kAlignment = 16;

  Arena() = default;
  // With a placement, its memory stays on the NUMA node of the thread that first needs it.
  explicit Arena(const MemoryPlacement* placement) : placement_(placement) {}

  // The items are uninitialised, and stay where they are until released.
  template <class T>
  std::span<T> allocate(std::size_t count) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= kAlignment);
    const std::size_t bytes = (count * sizeof(T) + kAlignment - 1) & ~(kAlignment - 1);
    if (bytes > static_cast<std::size_t>(end_ - now_.top)) open_chunk(bytes);
    T* items = reinterpret_cast<T*>(now_.top);
    now_.top += bytes;
    now_.used += bytes;
    unpoison(items, count * sizeof(T));
    return {items, count};
  }

  template <class T>
  std::span<T> copy(std::span<const T> items) {
    const std::span<T> result = allocate<T>(items.size());
    std::uninitialized_copy(items.begin(), items.end(), result.begin());
    return result;
  }

  Mark mark() const { return now_; }
  void release(const Mark& mark);
  // Frees the released memory that it has kept for later.
  void trim() { chunks_.resize(now_.chunks); }

  std::size_t used_bytes() const { return now_.used; }
  std::size_t peak_bytes() const { return peak_ > now_.used ? peak_ : now_.used; }

 private:
  struct Chunk {
    std::unique_ptr<std::byte[]> bytes;
    std::size_t size = 0;
  };

  void open_chunk(std::size_t bytes);

  // These let AddressSanitizer catch a use of released or unallocated arena memory.
#ifdef __SANITIZE_ADDRESS__
  static void poison(const void* start, std::size_t bytes);
  static void unpoison(const void* start, std::size_t bytes);
#else
  static void poison(const void* /*start*/, std::size_t /*bytes*/) {}
  static void unpoison(const void* /*start*/, std::size_t /*bytes*/) {}
#endif

  const MemoryPlacement* placement_ = nullptr;
  std::vector<Chunk> chunks_;
  Mark now_;
  std::byte* end_ = nullptr;
  std::size_t peak_ = 0;
};

}  // namespace lode::internal
