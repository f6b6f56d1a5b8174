#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include <optional>
#include "core/graph/plain_graph.h"
#include "core/io/chemistry/atom.h"

namespace lode::internal {

// The names of the bond types. A bond's label is its index in this array.
inline constexpr std::array<std::string_view, 5> kBondNames = {"single", "double", "triple",
                                                               "aromatic", "other"};

// A molecule without its hydrogens.
struct Molecule {
  std::vector<Atom> atoms;
  std::vector<Edge> bonds;
  // Each atom's index among all the atoms of its record, hydrogens included.
  std::vector<std::uint32_t> positions;
  std::string fault;  // Why the record is invalid, if it is.
};

// What lode asks of RDKit. Any thread may call it.
class Chemistry {
 public:
  // Loads the module. Throws std::runtime_error in a build without RDKit.
  static const Chemistry& get();

  virtual ~Chemistry() = default;
  virtual Molecule parse_smiles(const std::string& smiles) const = 0;
  // The same for a piece of a molecule, which need not be valid by itself.
  virtual Molecule parse_fragment(const std::string& smiles) const = 0;
  virtual Molecule parse_mol_block(const std::string& block) const = 0;
  // Each atom's x and y in a drawing of a fragment, with bonds of length 1.
  virtual std::vector<double> lay_out(const PlainGraph& fragment) const = 0;
};

// The entry of the module "rdkit".
extern "C" const Chemistry* lode_chemistry();

}  // namespace lode::internal
