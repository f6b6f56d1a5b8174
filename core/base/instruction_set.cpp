#include "core/base/instruction_set.h"

#include <algorithm>

namespace lode::internal {
namespace {

// These are the features that Highway enables for its targets of the same names. It enables F16C
// too, which no kernel uses.
InstructionSet widest_set_of_processor() {
#ifdef __x86_64__
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("sse4.2") || !__builtin_cpu_supports("pclmul") ||
      !__builtin_cpu_supports("aes")) {
    return InstructionSet::kBaseline;
  }
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                        __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
  return has_avx2 ? InstructionSet::kAvx2 : InstructionSet::kSse4;
#else
  return InstructionSet::kBaseline;
#endif
}

}  // namespace

InstructionSet usable_instruction_set() {
  static const InstructionSet widest = widest_set_of_processor();
  return std::min(widest, widest_allowed_set.load());
}

}  // namespace lode::internal
