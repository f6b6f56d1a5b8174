#include "core/counting/colours/colour_sets.h"

#include "core/base/bits.h"

namespace lode::internal {
namespace {

// These convert between a set over all colours and a set over the colours other than `own`, by
// removing or inserting the bit of `own`.
std::uint32_t close_gap(std::uint32_t set, std::uint32_t own) {
  return (set & low_bits<std::uint32_t>(own)) | (set >> (own + 1) << own);
}
std::uint32_t open_gap(std::uint32_t set, std::uint32_t own) {
  return (set & low_bits<std::uint32_t>(own)) | (set >> own << (own + 1));
}

}  // namespace

ColourSets::ColourSets(std::uint32_t colours) : colours_(colours), by_size_(colours) {
  for (std::uint32_t set = 0; set < 1U << (colours - 1); ++set) {
    std::vector<std::uint32_t>& alike = by_size_[count_bits(set)];
    position_.push_back(static_cast<std::uint16_t>(alike.size()));
    alike.push_back(set);
  }
}

std::span<const ColourSets::Pair> ColourSets::splits(std::uint32_t a, std::uint32_t b) {
  std::vector<Pair>& pairs = splits_[{a, b}];
  if (!pairs.empty()) return pairs;
  for (const std::uint32_t set : by_size_[a + b]) {
    for (std::uint32_t part = set; part != 0; part = next_subset(part, set)) {
      if (count_bits(part) == a) pairs.push_back({position_[part], position_[set ^ part]});
    }
  }
  return pairs;
}

std::span<const ColourSets::Pair> ColourSets::moves(std::uint32_t size) {
  std::vector<Pair>& pairs = moves_[size];
  if (!pairs.empty()) return pairs;
  for (std::uint32_t own = 0; own < colours_; ++own) {
    for (std::uint32_t other = 0; other < colours_; ++other) {
      if (other == own) pairs.resize(pairs.size() + choose(colours_ - 2, size - 1));
      for (const std::uint32_t set : by_size_[size - 1]) {
        const std::uint32_t whole = open_gap(set, other) | (1U << other);
        if ((whole >> own & 1) == 0) {
          pairs.push_back({position_[set], position_[close_gap(whole, own)]});
        }
      }
    }
  }
  return pairs;
}

}  // namespace lode::internal
