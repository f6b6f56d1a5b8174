#pragma once

#include <atomic>
#include <cstdint>
#include <type_traits>

namespace lode::internal {

// The sets that the kernels are compiled for. Highway's own dispatch is not used, because its
// shared library calibrates a timer when it is loaded, which takes longer than the rest of a small
// run.
enum class InstructionSet : std::uint8_t { kBaseline, kSse4, kAvx2 };

// Tests lower this to force each set in turn.
inline std::atomic<InstructionSet> widest_allowed_set = InstructionSet::kAvx2;

// The widest allowed set that this processor has.
InstructionSet usable_instruction_set();

// A null version is one that was not compiled.
template <class Function>
Function* choose_version(Function* baseline, std::type_identity_t<Function*> sse4,
                         std::type_identity_t<Function*> avx2) {
  const InstructionSet usable = usable_instruction_set();
  if (usable >= InstructionSet::kAvx2 && avx2 != nullptr) return avx2;
  return usable >= InstructionSet::kSse4 && sse4 != nullptr ? sse4 : baseline;
}

// The best version of a function that Highway has compiled once for each set.
#define LODE_BEST_VERSION(function)                                         \
  choose_version(&HWY_STATIC_DISPATCH(function), HWY_CHOOSE_SSE4(function), \
                 HWY_CHOOSE_AVX2(function))

}  // namespace lode::internal
