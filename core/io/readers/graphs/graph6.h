#pragma once

#include <string_view>

namespace lode::internal {

// Whether a line is a graph in graph6, sparse6 or digraph6.
bool is_spelled_as_graph6(std::string_view line);

}  // namespace lode::internal
