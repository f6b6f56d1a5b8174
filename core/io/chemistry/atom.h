#pragma once

#include <optional>
#include <string>

#include "core/graph/graph_set.h"

namespace lode::internal {

struct Atom {
  static constexpr std::uint32_t kAnyElement = UINT32_MAX;

  std::uint32_t number = 0;  // 0 is the dummy atom, whose symbol is "*".
  int charge = 0;
  bool is_aromatic = false;

  auto operator<=>(const Atom&) const = default;
};

// As in SMILES: "C", "n", "O-" or "Cu+2". Without the element, the symbol is "A".
std::string label_of(const Atom& atom, const AtomLabels& labels);
// Empty unless label_of() can give this text.
std::optional<Atom> atom_of(std::string_view label);

std::optional<std::uint32_t> atomic_number(std::string_view symbol);

}  // namespace lode::internal
