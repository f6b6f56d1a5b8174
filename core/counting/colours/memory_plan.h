#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <vector>

namespace lode::internal {

// Lays out buffers in one block of memory by first fit, reusing a buffer's space after its last
// use. Buffers are added in the order in which they are computed.
class MemoryPlan {
 public:
  void add(std::size_t size) { items_.push_back({size, items_.size()}); }
  void use_in_next(std::size_t item) {
    items_[item].last_use = std::max(items_[item].last_use, items_.size());
  }
  void keep(std::size_t item) { items_[item].last_use = SIZE_MAX; }

  // Returns each buffer's offset, followed by the total size.
  std::vector<std::size_t> offsets() const {
    std::vector<std::size_t> offsets(items_.size() + 1);
    std::map<std::size_t, Item> live;
    for (std::size_t i = 0; i < items_.size(); ++i) {
      std::erase_if(live, [&](const auto& entry) { return entry.second.last_use < i; });
      for (const auto& [start, item] : live) {
        if (offsets[i] + items_[i].size <= start) break;
        offsets[i] = start + item.size;
      }
      if (items_[i].size > 0) live.emplace(offsets[i], items_[i]);
      offsets.back() = std::max(offsets.back(), offsets[i] + items_[i].size);
    }
    return offsets;
  }

 private:
  struct Item {
    std::size_t size;
    std::size_t last_use;
  };

  std::vector<Item> items_;
};

}  // namespace lode::internal
