#pragma once

#include <lode/dataset.h>
#include <optional>
#include <string_view>

namespace lode::python {

struct PickledMolecule {
  Molecule molecule;
  // It may be kekulised or not sanitised, so RDKit could still find more aromatic rings in it.
  bool may_need_sanitising = false;
};

Molecule::BondType bond_type_of(std::uint32_t rdkit_type);

// Decodes what RDKit's Mol.ToBinary() gives, which is several times as fast as asking for each atom
// and bond from Python. It knows only the common cases, and is empty for all others.
std::optional<PickledMolecule> decode_rdkit_pickle(std::string_view bytes);

}  // namespace lode::python
