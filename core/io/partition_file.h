#pragma once

#include "core/graph/partition/partition.h"
#include "core/io/streams/output.h"
#include "core/io/streams/text_source.h"

namespace lode::internal {

// METIS's format: one part number a line, from 0, in the order of the input's vertices.
Partition read_partition(TextSource& source);
void write_partition(const Partition& partition, Output& output);

}  // namespace lode::internal
