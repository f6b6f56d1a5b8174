#include "core/network/domain.h"

#include <algorithm>

namespace lode {

MemberSet::MemberSet(Member members, bool full, Arena& arena)
    : words_(arena.allocate<std::uint64_t>((std::size_t{members} + 63) / 64)) {
  std::ranges::fill(words_, full ? UINT64_MAX : 0);
  if (members % 64 != 0) words_.back() >>= 64 - members % 64;
}

std::uint64_t MemberSet::count() const {
  std::uint64_t total = 0;
  for (std::size_t i = 0; i < words(); ++i) total += count_bits(word(i));
  return total;
}

StoredDomain::StoredDomain(const MemberSet& set) : count_(set.count()) {
  if (count_ * sizeof(Member) >= set.words() * sizeof(std::uint64_t)) {
    words_.resize(set.words());
    for (std::size_t i = 0; i < set.words(); ++i) words_[i] = set.word(i);
    return;
  }
  members_.reserve(count_);
  for (std::size_t i = 0; i < set.words(); ++i) {
    for_each_member(i, set.word(i), [&](Member member) { members_.push_back(member); });
  }
}

void StoredDomain::restrict(const MemberSet& set) const {
  auto next = members_.begin();
  for (std::size_t i = 0; i < set.words(); ++i) {
    std::uint64_t bits = words_.empty() ? 0 : words_[i];
    for (; next != members_.end() && *next / 64 == i; ++next) {
      bits |= std::uint64_t{1} << (*next % 64);
    }
    set.set_word(i, set.word(i) & bits);
  }
}

}  // namespace lode
