#pragma once

#include <gtest/gtest.h>

#include "core/base/instruction_set.h"

namespace lode::internal::test {

// Forces each instruction set that this processor has, and returns their number.
template <class Body>
int for_each_instruction_set(const Body& body) {
  const InstructionSet widest = usable_instruction_set();
  for (int set = 0; set <= static_cast<int>(widest); ++set) {
    SCOPED_TRACE(set);
    widest_allowed_set = static_cast<InstructionSet>(set);
    body();
  }
  return static_cast<int>(widest) + 1;
}

}  // namespace lode::internal::test
