#pragma once

#include <optional>
#include <span>
#include <string>

#include "core/io/readers/reading.h"

namespace lode::internal {

// An attribute that some vertices or edges of a file have.
struct AttributeUse {
  std::string name;
  bool is_text = false;
  bool holds_names = false;  // Its values name the vertices, and so are no labels.
};

// Chooses the attribute that labels the vertices or the edges, which `kind` says, and tells the
// user. `given` is the option's value. Throws InputError if no attribute has that name.
std::optional<std::size_t> choose_label_attribute(std::span<const AttributeUse> attributes,
                                                  const std::string& given, std::string_view kind,
                                                  Reading& reading);

}  // namespace lode::internal
