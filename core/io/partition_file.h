#pragma once

#include <stop_token>
#include <string>

#include "core/graph/partition/partition.h"
#include "core/io/streams/output.h"

namespace lode::internal {

// METIS's format: one part number a line, from 0, in the order of the input's vertices.
Partition read_partition(const std::string& path, const std::stop_token& stop);
void write_partition(const Partition& partition, Output& output);

}  // namespace lode::internal
