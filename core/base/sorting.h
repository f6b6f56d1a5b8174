#pragma once

#include <algorithm>
#include <vector>

namespace lode::internal {

// Sorts, and drops repeats.
template <class Item, class Allocator>
void sort_uniquely(std::vector<Item, Allocator>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace lode::internal
