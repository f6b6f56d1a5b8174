#include "core/network/index/domain.h"

#include <algorithm>

namespace lode::internal {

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

std::uint64_t MemberSet::count_below(Member end) const {
  std::uint64_t total = 0;
  for (std::size_t i = 0; 64 * i < end; ++i) total += count_bits(word(i) & bits_below(end, i));
  return total;
}

void MemberSet::fill(Member begin, Member end, bool present) const {
  for (std::size_t i = begin / 64; 64 * i < end; ++i) {
    const std::uint64_t range = bits_below(end, i) & ~bits_below(begin, i);
    set_word(i, present ? word(i) | range : word(i) & ~range);
  }
}

StoredDomain::StoredDomain(Unpacker& message) : count_(message.wide()) {
  message.raw(words_);
  message.ascending(members_);
}

void StoredDomain::pack(Packer& message) const {
  (message << count_).raw<std::uint64_t>(words_);
  message.ascending(members_);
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

void StoredDomain::restrict(const MemberSet& set, Member end) const {
  auto next = members_.begin();
  for (std::size_t i = 0; i < set.words(); ++i) {
    std::uint64_t bits = i < words_.size() ? words_[i] : 0;
    for (; next != members_.end() && *next / 64 == i; ++next) {
      bits |= std::uint64_t{1} << (*next % 64);
    }
    set.set_word(i, set.word(i) & (bits | ~bits_below(end, i)));
  }
}

void StoredDomain::add_to(const MemberSet& set) const {
  for (std::size_t i = 0; i < words_.size(); ++i) set.set_word(i, set.word(i) | words_[i]);
  for (const Member member : members_) set.insert(member);
}

}  // namespace lode::internal
