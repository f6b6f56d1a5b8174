#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lode::internal {

// Numbers distinct texts from 0, in order of first appearance. Texts stay where they are.
class Dictionary {
 public:
  static std::uint32_t hash_of(std::string_view text) {
    return static_cast<std::uint32_t>(std::hash<std::string_view>()(text));
  }

  std::uint32_t intern(std::string_view text) { return intern(text, hash_of(text)); }
  std::uint32_t intern(std::string_view text, std::uint32_t hash) {
    if (2 * texts_.size() >= slots_.size()) grow();
    Slot& slot = slots_[slot_of(text, hash)];
    if (slot.id == kFree) {
      slot = {hash, size()};
      texts_.emplace_back(text);
    }
    return slot.id;
  }

  std::optional<std::uint32_t> find(std::string_view text) const {
    const std::uint32_t id = slots_.empty() ? kFree : slots_[slot_of(text, hash_of(text))].id;
    return id == kFree ? std::nullopt : std::optional(id);
  }

  std::string_view text(std::uint32_t id) const { return texts_[id]; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(texts_.size()); }

 private:
  static constexpr std::uint32_t kFree = UINT32_MAX;

  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t id = kFree;
  };

  std::size_t slot_of(std::string_view text, std::uint32_t hash) const {
    for (std::size_t i = hash;; ++i) {
      const Slot& slot = slots_[i &= slots_.size() - 1];
      if (slot.id == kFree || (slot.hash == hash && texts_[slot.id] == text)) return i;
    }
  }

  void grow() {
    std::vector<Slot> old(slots_.empty() ? 16 : 2 * slots_.size());
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.id != kFree) slots_[slot_of(texts_[slot.id], slot.hash)] = slot;
    }
  }

  std::deque<std::string> texts_;
  std::vector<Slot> slots_;
};

}  // namespace lode::internal
