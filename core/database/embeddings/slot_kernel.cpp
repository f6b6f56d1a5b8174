#include "core/database/embeddings/slot_kernel.h"

#include <cstring>

#include "core/base/instruction_set.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LODE_AVX2 [[gnu::target("avx2,bmi,bmi2,popcnt")]]

namespace lode::internal {
namespace {

using Lanes = __m256i;
constexpr std::size_t kLanes = 8;
constexpr std::size_t kSlots = NeighbourSlots::kCount;

LODE_AVX2 inline Lanes load_lanes(const void* place) {
  return _mm256_loadu_si256(static_cast<const Lanes*>(place));
}
LODE_AVX2 inline void store_lanes(void* place, Lanes lanes) {
  _mm256_storeu_si256(static_cast<Lanes*>(place), lanes);
}
LODE_AVX2 inline Lanes each_byte(unsigned value) {
  return _mm256_set1_epi8(static_cast<char>(value));
}

// The low and the high halves of eight 64-bit words.
struct Halves {
  Lanes low;
  Lanes high;
};

// Takes the words in pairs.
LODE_AVX2 inline Halves split_words(__m128i a, __m128i b, __m128i c, __m128i d) {
  const __m256 first = _mm256_castsi256_ps(_mm256_set_m128i(c, a));
  const __m256 second = _mm256_castsi256_ps(_mm256_set_m128i(d, b));
  return {_mm256_castps_si256(_mm256_shuffle_ps(first, second, _MM_SHUFFLE(2, 0, 2, 0))),
          _mm256_castps_si256(_mm256_shuffle_ps(first, second, _MM_SHUFFLE(3, 1, 3, 1)))};
}

// Plain loads, as the gather instruction is slower on many processors.
LODE_AVX2 inline __m128i two_slots(const NeighbourSlots* slots, const Image* images) {
  return _mm_set_epi64x(std::bit_cast<long long>(slots[images[1]]),
                        std::bit_cast<long long>(slots[images[0]]));
}
LODE_AVX2 inline __m128i two_words(const std::uint64_t* words) {
  return _mm_loadu_si128(reinterpret_cast<const __m128i*>(words));
}

// All ones in each byte whose position is not in its row's set.
LODE_AVX2 inline Lanes are_absent(Lanes positions, const Halves& sets) {
  const Lanes first_byte_of_row = _mm256_setr_epi32(0, 0x04040404, 0x08080808, 0x0C0C0C0C, 0,
                                                    0x04040404, 0x08080808, 0x0C0C0C0C);
  const Lanes byte_in_half = _mm256_and_si256(_mm256_srli_epi32(positions, 3), each_byte(3));
  const Lanes index = _mm256_or_si256(first_byte_of_row, byte_in_half);
  const Lanes is_in_high_half = _mm256_slli_epi32(positions, 2);
  const Lanes bytes = _mm256_blendv_epi8(_mm256_shuffle_epi8(sets.low, index),
                                         _mm256_shuffle_epi8(sets.high, index), is_in_high_half);
  const Lanes powers_of_two = _mm256_set1_epi64x(static_cast<long long>(0x8040201008040201));
  const Lanes bits = _mm256_shuffle_epi8(powers_of_two, _mm256_and_si256(positions, each_byte(7)));
  return _mm256_cmpeq_epi8(_mm256_and_si256(bytes, bits), _mm256_setzero_si256());
}

LODE_AVX2 inline Lanes own_positions(Lanes ordinals) {
  const Lanes parts =
      _mm256_and_si256(_mm256_srli_epi32(ordinals, NeighbourSlots::kValueBits), each_byte(3));
  const Lanes weights = _mm256_set1_epi32(1 | 4 << 8 | 16 << 16);
  return _mm256_madd_epi16(_mm256_maddubs_epi16(parts, weights), _mm256_set1_epi16(1));
}

// The last rows of a column, padded with the first of them, so that nothing is read past its end.
template <class T>
std::array<T, kLanes> padded(const T* items, std::size_t count) {
  std::array<T, kLanes> result;
  for (std::size_t i = 0; i < kLanes; ++i) result[i] = items[i < count ? i : 0];
  return result;
}

// What look_up() has found, as local pointers that the compiler can keep in registers.
struct LookedUp {
  std::uint32_t* targets;
  std::uint32_t* ordinals;
  std::uint32_t* free_ordinals;
  Image* components;

  LODE_AVX2 void fill(std::size_t row, const NeighbourSlots* slots, const Image* images,
                      const std::uint64_t* free) const {
    const Halves edges = split_words(two_slots(slots, images), two_slots(slots, images + 2),
                                     two_slots(slots, images + 4), two_slots(slots, images + 6));
    const Halves sets =
        split_words(two_words(free), two_words(free + 2), two_words(free + 4), two_words(free + 6));
    const Lanes plain = _mm256_and_si256(edges.high, each_byte(NeighbourSlots::kValueMask));
    store_lanes(targets + row, edges.low);
    store_lanes(ordinals + row, plain);
    store_lanes(free_ordinals + row, _mm256_or_si256(plain, are_absent(edges.low, sets)));
    store_lanes(components + row, _mm256_sub_epi32(load_lanes(images), own_positions(edges.high)));
  }

  // All ones in each slot by which a backward edge reaches its row's image in `ends`.
  LODE_AVX2 Lanes closing(std::size_t row, Lanes ordinal, const Image* ends) const {
    const Lanes end = _mm256_sub_epi32(load_lanes(ends), load_lanes(components + row));
    const Lanes end_in_each_slot = _mm256_mullo_epi32(end, _mm256_set1_epi32(0x01010101));
    const Lanes positions =
        _mm256_and_si256(load_lanes(targets + row), each_byte(NeighbourSlots::kValueMask));
    return _mm256_and_si256(_mm256_cmpeq_epi8(positions, end_in_each_slot),
                            _mm256_cmpeq_epi8(load_lanes(ordinals + row), ordinal));
  }
};

// These two write a vector's fitting slots as bits.
struct BitForEachRow {
  std::uint8_t* bits;

  LODE_AVX2 void operator()(std::size_t row, Lanes fits) const {
    const Lanes misses = _mm256_cmpeq_epi32(fits, _mm256_setzero_si256());
    bits[row / kLanes] =
        static_cast<std::uint8_t>(~_mm256_movemask_ps(_mm256_castsi256_ps(misses)));
  }
};

struct BitForEachSlot {
  std::uint8_t* bits;
  const std::uint32_t* targets;

  LODE_AVX2 void operator()(std::size_t row, Lanes fits) const {
    auto slots = static_cast<std::uint32_t>(_mm256_movemask_epi8(fits));
    const auto twins = static_cast<std::uint32_t>(_mm256_movemask_epi8(load_lanes(targets + row)));
    slots &= ~(twins & slots << 1);  // Only the first free one of a set of twins is used.
    std::memcpy(bits + row * kSlots / 8, &slots, sizeof slots);
  }
};

template <class Write>
LODE_AVX2 inline void find_fits(const LookedUp& looked_up, const Segment& segment,
                                const Extension& extension, const Write write) {
  // Graphs with a higher ordinal are in another store.
  constexpr unsigned kNoOrdinal = NeighbourSlots::kEmpty + 1;
  const Lanes ordinal =
      each_byte(extension.ordinal < NeighbourSlots::kEmpty ? extension.ordinal : kNoOrdinal);
  const std::size_t rows = segment.rows();
  if (extension.edge.forward()) {
    for (std::size_t row = 0; row < rows; row += kLanes) {
      write(row, _mm256_cmpeq_epi8(load_lanes(looked_up.free_ordinals + row), ordinal));
    }
    return;
  }
  const Image* const ends = segment.column(extension.column) + segment.starts[0];
  std::size_t row = 0;
  for (; row + kLanes <= rows; row += kLanes) {
    write(row, looked_up.closing(row, ordinal, ends + row));
  }
  if (row < rows) {
    write(row, looked_up.closing(row, ordinal, padded(ends + row, rows - row).data()));
  }
}

// At least the next kBitsAtOnce bits from `first` on.
constexpr std::uint32_t kBitsAtOnce = 56;
inline std::uint64_t bits_from(const std::uint8_t* bits, std::size_t first) {
  std::uint64_t word = 0;
  std::memcpy(&word, bits + first / 8, sizeof word);
  return word >> (first % 8);
}

// Writes the positions of the set bits. It writes eight at a time, some of them too many, so that
// the loop's end is easier to predict.
LODE_AVX2 inline void list_set_bits(std::span<const std::uint64_t> words, std::uint32_t* list) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    std::uint64_t word = words[i];
    std::uint32_t* const end = list + _mm_popcnt_u64(word);
    do {
#pragma GCC unroll 8
      for (int j = 0; j < 8; ++j) {
        *list++ = static_cast<std::uint32_t>(64 * i + _tzcnt_u64(word));
        word = _blsr_u64(word);
      }
    } while (word != 0);
    list = end;
  }
}

template <class T>
T* at_least(RawVector<T>& items, std::size_t count) {
  if (items.size() < count) items.resize(2 * count);
  return items.data();
}

}  // namespace

bool SlotKernel::is_usable() { return usable_instruction_set() >= InstructionSet::kAvx2; }

LODE_AVX2 void SlotKernel::look_up(const Segment& segment, std::uint32_t column) {
  const std::size_t rows = segment.rows();
  const LookedUp looked_up{at_least(targets_, rows + kLanes), at_least(ordinals_, rows + kLanes),
                           at_least(free_ordinals_, rows + kLanes),
                           at_least(components_, rows + kLanes)};
  at_least(fits_, rows * kSlots / 64 + 2);
  const NeighbourSlots* const slots = segment.adjacency->slots;
  const Image* const images = segment.column(column) + segment.starts[0];
  const std::uint64_t* const free = segment.free + segment.starts[0];
  std::size_t row = 0;
  for (; row + kLanes <= rows; row += kLanes) looked_up.fill(row, slots, images + row, free + row);
  if (row == rows) return;
  looked_up.fill(row, slots, padded(images + row, rows - row).data(),
                 padded(free + row, rows - row).data());
}

LODE_AVX2 std::uint32_t SlotKernel::probe(const Segment& segment, const Extension& extension,
                                          std::uint32_t allowed_misses, Hit* hits) {
  auto* const bits = reinterpret_cast<std::uint8_t*>(fits_.data());
  find_fits({targets_.data(), ordinals_.data(), free_ordinals_.data(), components_.data()}, segment,
            extension, BitForEachRow{bits});
  // There are no more hits than fitting rows.
  const std::size_t last = segment.rows() / 64;
  std::size_t rows = _mm_popcnt_u64(_bzhi_u64(fits_[last], segment.rows() % 64));
  for (std::size_t i = 0; i < last; ++i) rows += _mm_popcnt_u64(fits_[i]);
  if (rows == 0 || rows + allowed_misses < segment.groups) return 0;

  const std::uint32_t* const starts = segment.starts;
  const std::uint32_t base = starts[0];
  std::uint32_t found = 0;
  for (std::uint32_t group = 0, groups = segment.groups, row = base; group < groups; ++group) {
    const std::uint32_t end = starts[group + 1];
    while (end - row > kBitsAtOnce && _bzhi_u64(bits_from(bits, row - base), kBitsAtOnce) == 0) {
      row += kBitsAtOnce;
    }
    row += static_cast<std::uint32_t>(_tzcnt_u64(bits_from(bits, row - base)));
    hits[found] = {group, row};
    found += row < end ? 1 : 0;
    row = end;
  }
  return found;
}

LODE_AVX2 bool SlotKernel::expand(const Segment& segment, const Extension& extension,
                                  std::span<const Hit> hits, Expansion& out) {
  const std::size_t slots = std::size_t{segment.rows()} * kSlots;
  const std::span<std::uint64_t> fits(fits_.data(), slots / 64 + 1);
  find_fits({targets_.data(), ordinals_.data(), free_ordinals_.data(), components_.data()}, segment,
            extension,
            BitForEachSlot{reinterpret_cast<std::uint8_t*>(fits.data()), targets_.data()});
  fits.back() = _bzhi_u64(fits.back(), slots % 64);

  // Each fitting slot gives one row, so counting bits gives the groups' starts.
  std::uint32_t* const fits_before = at_least(fits_before_, fits.size());
  std::uint32_t total = 0;
  for (std::size_t i = 0; i < fits.size(); ++i) {
    fits_before[i] = total;
    total += static_cast<std::uint32_t>(_mm_popcnt_u64(fits[i]));
  }
  const std::uint32_t base = segment.starts[0];
  const auto fits_before_row = [&](std::uint32_t row) {
    const std::size_t slot = std::size_t{row - base} * kSlots;
    return fits_before[slot / 64] + static_cast<std::uint32_t>(std::popcount(
                                        fits[slot / 64] & low_bits<std::uint64_t>(slot % 64)));
  };
  std::uint32_t* const graphs = out.graphs + out.groups;
  std::uint32_t* const ends = out.starts + out.groups + 1;
  const std::uint32_t first = out.rows;
  std::uint32_t listed = 0;
  std::uint32_t most = 0;
  for (std::size_t i = 0; i < hits.size(); ++i) {
    const std::uint32_t rows =
        fits_before_row(segment.starts[hits[i].group + 1]) - fits_before_row(hits[i].row);
    listed += rows;
    most = std::max(most, rows);
    graphs[i] = segment.graphs[hits[i].group];
    ends[i] = first + listed;
  }
  if (listed != total || most > out.rows_per_graph) return false;

  std::uint32_t* const fitting = at_least(fitting_slots_, total + 8);
  list_set_bits(fits, fitting);
  if (out.parent_rows.size() < first + total) out.grow(2 * (std::size_t{first} + total));
  std::uint32_t* const parent_rows = out.parent_rows.data() + first;
  Image* const new_images = out.new_images.data() + first;
  std::uint64_t* const new_free = out.free.data() + first;
  TypeMask* const hints = out.hints + out.groups;
  const std::uint64_t* const free = segment.free + base;
  if (extension.edge.forward()) {
    const auto* const targets = reinterpret_cast<const std::uint8_t*>(targets_.data());
    const Image* const components = components_.data();
    for (std::size_t i = 0; i < total; ++i) {
      const auto row = static_cast<std::uint32_t>(fitting[i] / kSlots);
      const std::uint32_t position = targets[fitting[i]] & NeighbourSlots::kValueMask;
      new_free[i] = free[row] ^ (std::uint64_t{1} << position);
      parent_rows[i] = base + row;
      new_images[i] = components[row] + position;
    }
    // Finding the hints would cost more than they save this kernel.
    std::fill_n(hints, hits.size(), ~TypeMask{0});
  } else {
    const Image* const sources = segment.column(extension.from_column) + base;
    for (std::size_t i = 0; i < total; ++i) {
      const auto row = static_cast<std::uint32_t>(fitting[i] / kSlots);
      parent_rows[i] = base + row;
      new_images[i] = sources[row];
      new_free[i] = free[row];
    }
    for (std::size_t i = 0; i < hits.size(); ++i) hints[i] = segment.hints[hits[i].group];
  }
  out.groups += static_cast<std::uint32_t>(hits.size());
  out.rows += total;
  return true;
}

}  // namespace lode::internal

#else

namespace lode::internal {

// Without slots, suits() is never true.
bool SlotKernel::is_usable() { return false; }
void SlotKernel::look_up(const Segment&, std::uint32_t) { __builtin_trap(); }
std::uint32_t SlotKernel::probe(const Segment&, const Extension&, std::uint32_t, Hit*) {
  __builtin_trap();
}
bool SlotKernel::expand(const Segment&, const Extension&, std::span<const Hit>, Expansion&) {
  __builtin_trap();
}

}  // namespace lode::internal

#endif
