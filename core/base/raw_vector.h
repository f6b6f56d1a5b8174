#pragma once

#include <memory>
#include <new>
#include <utility>
#include <vector>

namespace lode {

template <class T>
struct UninitializedAllocator : std::allocator<T> {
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

}  // namespace lode
