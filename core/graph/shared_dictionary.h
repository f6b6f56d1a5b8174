#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <string_view>
#include <vector>

#include "core/base/parallel.h"
#include "core/graph/dictionary.h"

namespace lode::internal {

// A Dictionary that many threads fill at once. Its ids are dense, but in no fixed order.
class SharedDictionary {
 public:
  std::uint32_t intern(std::string_view text) {
    const std::uint32_t hash = Dictionary::hash_of(text);
    Shard& shard = shards_[hash >> (32 - kShardBits)];
    const std::lock_guard lock(shard.mutex);
    if (!shard.texts) shard.texts.emplace();
    const std::uint32_t local = shard.texts->intern(text, hash);
    if (local == shard.ids.size()) shard.ids.push_back(size_++);
    return shard.ids[local];
  }

  // These two may be called only after the last intern().
  std::uint32_t size() const { return size_; }
  std::vector<std::string_view> texts(const Parallel& parallel) const {
    std::vector<std::string_view> by_id(size_);
    parallel.for_each(by_id.empty() ? 0 : shards_.size(), [&](std::size_t index) {
      const Shard& shard = shards_[index];
      for (std::uint32_t i = 0; i < shard.ids.size(); ++i) {
        by_id[shard.ids[i]] = shard.texts->text(i);
      }
    });
    return by_id;
  }

 private:
  static constexpr int kShardBits = 9;

  struct alignas(64) Shard {
    std::mutex mutex;
    std::optional<Dictionary> texts;
    std::vector<std::uint32_t> ids;
  };

  std::vector<Shard> shards_ = std::vector<Shard>(1 << kShardBits);
  std::atomic<std::uint32_t> size_ = 0;
};

}  // namespace lode::internal
