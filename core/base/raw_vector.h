#pragma once

#include <memory>
#include <new>
#include <utility>
#include <vector>

namespace lode::internal {

// Asks for huge pages. Large arrays are read at random, and with small pages, finding the page then
// costs more than reading it.
void advise_huge_pages(void* start, std::size_t bytes);

template <class T>
struct UninitializedAllocator : std::allocator<T> {
  T* allocate(std::size_t count) {
    T* const items = std::allocator<T>::allocate(count);
    advise_huge_pages(items, count * sizeof(T));
    return items;
  }

  template <class U, class... Arguments>
  void construct(U* place, Arguments&&... arguments) {
    if constexpr (sizeof...(Arguments) == 0) {
      ::new (place) U;
    } else {
      std::construct_at(place, std::forward<Arguments>(arguments)...);
    }
  }
};

// A vector whose resize() does not zero the new items, so that their pages are first touched by
// the threads that fill them, and take no memory until then.
template <class T>
using RawVector = std::vector<T, UninitializedAllocator<T>>;

// Takes the page faults of memory that is not yet filled. Before a parallel scatter, this keeps the
// first range of items from taking those of all the buckets.
template <class T>
void touch_pages(T* items, std::size_t count) {
  constexpr std::size_t kPageBytes = 4096;
  for (std::size_t i = 0; i < count; i += kPageBytes / sizeof(T)) items[i] = T{};
}

}  // namespace lode::internal
