#pragma once

#include <functional>

#include "core/counting/index/link_matrix.h"

namespace lode::internal {

// The order of a template's automorphism group, which can be as much as 32!.
double count_automorphisms(const LinkMatrix& graph, const std::function<void()>& check_stop);

}  // namespace lode::internal
