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

}  // namespace lode::internal
