#pragma once

#include <cstdint>

#include "core/counting/colours/plan.h"

namespace lode::internal {

// What the blocks of one stage work with.
struct BlockJob {
  const Host& host;
  const Stage& stage;
  std::uint32_t colours;
  const std::uint8_t* colour_of;
  double* tables;
  double* scratch;      // Plan::scratch_entries entries.
  double* colour_rows;  // A row of Plan::widest_row for each colour.
};

// Runs a stage for up to kBlockVertices vertices. It fills their rows of the stage's table, or
// leaves the counts of the stage's goals in the scratch memory.
using BlockKernel = void (*)(const BlockJob& job, VertexRange block);

struct BlockKernels {
  BlockKernel run;
  const char* instruction_set;
};

// For the best instruction set that this processor has.
BlockKernels choose_block_kernels();

}  // namespace lode::internal
