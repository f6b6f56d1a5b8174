#include "core/network/index/domain.h"

#include <algorithm>
#include <array>

namespace lode::internal {

VertexSet::VertexSet(LocalVertex label_size, bool full, Arena& arena)
    : words_(arena.allocate<std::uint64_t>((std::size_t{label_size} + 63) / 64)) {
  std::ranges::fill(words_, full ? UINT64_MAX : 0);
  if (label_size % 64 != 0) words_.back() >>= 64 - label_size % 64;
}

std::uint64_t VertexSet::count() const {
  std::uint64_t total = 0;
  for (std::size_t i = 0; i < words(); ++i) total += count_bits(word(i));
  return total;
}

std::uint64_t VertexSet::count_below(LocalVertex end) const {
  std::uint64_t total = 0;
  for (std::size_t i = 0; 64 * i < end; ++i) total += count_bits(word(i) & bits_below(end, i));
  return total;
}

void VertexSet::fill(LocalVertex begin, LocalVertex end, bool present) const {
  for (std::size_t i = begin / 64; 64 * i < end; ++i) {
    const std::uint64_t range = bits_below(end, i) & ~bits_below(begin, i);
    set_word(i, present ? word(i) | range : word(i) & ~range);
  }
}

StoredDomain::StoredDomain(Unpacker& message) : count_(message.wide()) {
  message.raw(words_);
  message.raw(list_);
}

void StoredDomain::pack(Packer& message) const {
  (message << count_).raw<std::uint64_t>(words_);
  message.raw<LocalVertex>(list_);
}

StoredDomain::StoredDomain(const VertexSet& set) : count_(set.count()) {
  if (count_ * sizeof(LocalVertex) >= set.words() * sizeof(std::uint64_t)) {
    words_.resize(set.words());
    for (std::size_t i = 0; i < set.words(); ++i) words_[i] = set.word(i);
    return;
  }
  list_.reserve(count_);
  for (std::size_t i = 0; i < set.words(); ++i) {
    for_each_vertex(i, set.word(i), [&](LocalVertex local) { list_.push_back(local); });
  }
}

void StoredDomain::restrict(const VertexSet& set, LocalVertex end) const {
  const auto keep = [&](std::size_t index, std::uint64_t bits) {
    set.set_word(index, set.word(index) & (bits | ~bits_below(end, index)));
  };
  if (!words_.empty()) {
    const std::size_t common = std::min(set.words(), words_.size());
    for (std::size_t i = 0; i < common; ++i) keep(i, words_[i]);
    for (std::size_t i = common; i < set.words(); ++i) keep(i, 0);
    return;
  }
  // The list becomes bits many words at a time, as the end of each word cannot be predicted.
  constexpr std::size_t kWordsAtOnce = 64;
  auto next = list_.begin();
  for (std::size_t first = 0; first < set.words(); first += kWordsAtOnce) {
    const std::size_t count = std::min(kWordsAtOnce, set.words() - first);
    std::array<std::uint64_t, kWordsAtOnce> words{};
    for (; next != list_.end() && *next / 64 < first + count; ++next) {
      words[*next / 64 - first] |= std::uint64_t{1} << (*next % 64);
    }
    for (std::size_t i = 0; i < count; ++i) keep(first + i, words[i]);
  }
}

void StoredDomain::add_to(const VertexSet& set) const {
  for (std::size_t i = 0; i < words_.size(); ++i) set.set_word(i, set.word(i) | words_[i]);
  for (const LocalVertex local : list_) set.insert(local);
}

}  // namespace lode::internal
