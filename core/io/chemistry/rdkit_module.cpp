// The only code that includes RDKit.

#include <GraphMol/Depictor/RDDepictor.h>
#include <GraphMol/FileParsers/FileParsers.h>
#include <GraphMol/MolOps.h>
#include <GraphMol/RWMol.h>
#include <GraphMol/SmilesParse/SmilesParse.h>
#include <RDGeneral/RDLog.h>
#include <RDGeneral/versions.h>

#include <algorithm>
#include <memory>

#include <GraphMol/Depictor/DepictUtils.h>
#include "core/io/chemistry/chemistry.h"

namespace lode::internal {
namespace {

// RDKit's bond types, in the order of kBondNames.
constexpr std::array kBondTypes{RDKit::Bond::SINGLE, RDKit::Bond::DOUBLE, RDKit::Bond::TRIPLE,
                                RDKit::Bond::AROMATIC};

// The property that keeps an atom's index while hydrogens are removed.
const std::string kPosition = "lode_position";

Molecule heavy_atoms_of(const RDKit::RWMol& parsed) {
  constexpr VertexId kHydrogen = UINT32_MAX;
  Molecule molecule;
  std::vector<VertexId> vertex_of(parsed.getNumAtoms(), kHydrogen);
  for (const RDKit::Atom* const atom : parsed.atoms()) {
    if (atom->getAtomicNum() == 1) continue;
    vertex_of[atom->getIdx()] = static_cast<VertexId>(molecule.positions.size());
    molecule.positions.push_back(atom->hasProp(kPosition) ? atom->getProp<unsigned>(kPosition)
                                                          : atom->getIdx());
    molecule.atoms.push_back({static_cast<std::uint32_t>(atom->getAtomicNum()),
                              atom->getFormalCharge(), atom->getIsAromatic()});
  }
  for (const RDKit::Bond* const bond : parsed.bonds()) {
    const Edge edge{vertex_of[bond->getBeginAtomIdx()], vertex_of[bond->getEndAtomIdx()],
                    static_cast<LabelId>(std::ranges::find(kBondTypes, bond->getBondType()) -
                                         kBondTypes.begin())};
    if (edge.from != kHydrogen && edge.to != kHydrogen) molecule.bonds.push_back(edge);
  }
  return molecule;
}

// The molecule is sanitised here and not by RDKit's parsers, which would also spend time on working
// out its stereochemistry. Like them, this removes the hydrogens first, which decides whether some
// groups are accepted.
template <class Parse>
Molecule sanitised(bool is_smiles, const Parse& parse) try {
  const std::unique_ptr<RDKit::RWMol> parsed(parse());
  if (!parsed) return {.fault = "its syntax is wrong"};
  if (parsed->getNumHeavyAtoms() == parsed->getNumAtoms()) {
    RDKit::MolOps::sanitizeMol(*parsed);
    return heavy_atoms_of(*parsed);
  }
  for (RDKit::Atom* const atom : parsed->atoms()) atom->setProp(kPosition, atom->getIdx());
  if (!is_smiles) RDKit::MolOps::cleanUp(*parsed);
  RDKit::MolOps::removeHs(*parsed, /*implicitOnly=*/false, /*updateExplicitCount=*/is_smiles);
  return heavy_atoms_of(*parsed);
} catch (const std::bad_alloc&) {
  throw;
} catch (const std::exception& error) {
  return {.fault = std::string(error.what()) + " "};
}

class RdKit : public Chemistry {
 public:
  RdKit() { boost::logging::disable_logs("rdApp.*"); }

  Molecule parse_smiles(const std::string& smiles) const override {
    RDKit::SmilesParserParams options;
    options.sanitize = options.removeHs = options.parseName = false;
    return sanitised(true, [&] { return RDKit::SmilesToMol(smiles, options); });
  }

  Molecule parse_fragment(const std::string& smiles) const override {
    Molecule whole = parse_smiles(smiles);
    if (whole.fault.empty()) return whole;
    try {
      const std::unique_ptr<RDKit::RWMol> parsed(RDKit::SmilesToMol(smiles, 0, /*sanitize=*/false));
      return parsed ? heavy_atoms_of(*parsed) : whole;
    } catch (const RDKit::SmilesParseException&) {
      return whole;
    }
  }

  Molecule parse_mol_block(const std::string& block) const override {
    return sanitised(
        false, [&] { return RDKit::MolBlockToMol(block, /*sanitize=*/false, /*removeHs=*/false); });
  }

  std::vector<double> lay_out(const PlainGraph& fragment) const override {
    RDKit::RWMol molecule;
    for (const LabelId number : fragment.labels) {
      molecule.addAtom(new RDKit::Atom(number), true, /*takeOwnership=*/true);
    }
    for (const Edge& edge : fragment.edges) {
      molecule.addBond(edge.from, edge.to, kBondTypes[edge.label % kBondTypes.size()]);
    }
    // A fragment need not be a valid molecule, so it is not sanitised. Only the properties that the
    // layout needs are computed.
    molecule.updatePropertyCache(/*strict=*/false);
    RDKit::MolOps::setHybridization(molecule);
    RDDepict::compute2DCoords(molecule, nullptr, /*canonOrient=*/true);
    std::vector<double> places;
    for (const RDGeom::Point3D& point : molecule.getConformer().getPositions()) {
      places.insert(places.end(), {point.x / RDDepict::BOND_LEN, point.y / RDDepict::BOND_LEN});
    }
    return places;
  }
};

}  // namespace

const Chemistry* lode_chemistry() {
  // A library of the same name that the process has loaded before takes the place of lode's own.
  if (const std::string_view built = LODE_RDKIT_VERSION;
      !built.empty() && built != RDKit::rdkitVersion) {
    throw std::runtime_error(
        std::string("lode was built with RDKit " LODE_RDKIT_VERSION ", but this process has ") +
        RDKit::rdkitVersion +
        "; build lode again, or in Python, pass molecules or SMILES in place of a file");
  }
  static const RdKit chemistry;
  return &chemistry;
}

}  // namespace lode::internal
