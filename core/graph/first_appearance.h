#pragma once

#include <cstdint>
#include <span>

#include "core/base/parallel.h"
#include "core/graph/graph_set.h"

namespace lode::internal {

// The ends of the edges are codes: numbers up to `largest_number`, and `words` codes from
// VertexName::kFirstWordCode on. This replaces them by vertices, which are numbered in the order in
// which their codes first appear, and returns the code of each.
RawVector<std::uint32_t> number_by_first_appearance(std::span<Edge> edges,
                                                    std::uint32_t largest_number,
                                                    std::uint32_t words, const Parallel& parallel);

}  // namespace lode::internal
