#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/counting/templates.h"

namespace lode::internal {

// What a lode::Templates stands for.
struct TemplatesState {
  Templates templates;
  std::vector<std::string> names;  // By template.
  // Whether the network must be directed. Empty for templates that suit either kind.
  std::optional<bool> directed;
  bool are_all_trees = false;
};

}  // namespace lode::internal
