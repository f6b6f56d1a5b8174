#include "apps/python/binding/rdkit_pickle.h"

#include <algorithm>
#include <bit>

namespace lode::python {
namespace {

// After the last byte it gives zeros, and is_broken() says so.
class PickleReader {
 public:
  explicit PickleReader(std::string_view bytes) : bytes_(bytes) {}

  bool is_broken() const { return next_ > bytes_.size(); }
  void skip(std::size_t count) { next_ += count; }
  std::uint32_t byte() {
    return ++next_ > bytes_.size() ? 0 : static_cast<unsigned char>(bytes_[next_ - 1]);
  }
  std::uint32_t word() {
    std::uint32_t value = 0;
    for (unsigned shift = 0; shift < 32; shift += 8) value |= byte() << shift;
    return value;
  }

 private:
  std::string_view bytes_;
  std::size_t next_ = 0;
};

constexpr std::uint32_t kAromaticFlag = 0x40;

// `has_valences` is set if the atom shows that they were computed.
bool read_atom(PickleReader& pickle, Molecule& molecule, bool& has_valences) {
  // Queries, map numbers and labels follow the atom, with lengths that are not known here.
  constexpr std::uint32_t kKnownFlags = 0x60;
  constexpr std::uint32_t kCharge = 0x02;
  constexpr std::uint32_t kValence = 0x20;
  constexpr std::uint32_t kOtherBytes = 0xFC;
  constexpr std::uint32_t kIsotope = 0x100;
  const std::uint32_t number = pickle.byte();
  const std::uint32_t flags = pickle.byte();
  const std::uint32_t fields = pickle.word();
  const int charge = (fields & kCharge) != 0 ? static_cast<int>(pickle.byte() ^ 0x80) - 0x80 : 0;
  pickle.skip(static_cast<std::size_t>(std::popcount(fields & kOtherBytes)) +
              ((fields & kIsotope) != 0 ? 4 : 0));
  molecule.atoms.push_back({number, charge, (flags & kAromaticFlag) != 0});
  has_valences = has_valences || (fields & kValence) != 0;
  return (flags & ~kKnownFlags) == 0 && (fields & ~(kCharge | kOtherBytes | kIsotope)) == 0;
}

bool read_bond(PickleReader& pickle, PickledMolecule& result) {
  constexpr std::uint32_t kKnownFlags = 0x6E;
  constexpr std::uint32_t kHasType = 0x08;
  constexpr std::uint32_t kHasDirection = 0x04;
  constexpr std::uint32_t kHasStereo = 0x02;
  const std::uint32_t from = pickle.byte();
  const std::uint32_t to = pickle.byte();
  const std::uint32_t flags = pickle.byte();
  const Molecule::BondType type = bond_type_of((flags & kHasType) != 0 ? pickle.byte() : 1);
  if ((flags & kHasDirection) != 0) pickle.skip(1);
  if ((flags & kHasStereo) != 0) {
    pickle.skip(1);
    pickle.skip(pickle.byte());
  }
  result.molecule.bonds.push_back({from, to, type});
  if ((flags & kAromaticFlag) != 0 && type != Molecule::BondType::kAromatic) {
    result.may_need_sanitising = true;
  }
  return (flags & ~kKnownFlags) == 0 && std::max(from, to) < result.molecule.atoms.size();
}

}  // namespace

Molecule::BondType bond_type_of(std::uint32_t rdkit_type) {
  constexpr std::uint32_t kRdkitAromatic = 12;
  if (rdkit_type >= 1 && rdkit_type <= 3) return static_cast<Molecule::BondType>(rdkit_type - 1);
  return rdkit_type == kRdkitAromatic ? Molecule::BondType::kAromatic : Molecule::BondType::kOther;
}

std::optional<PickledMolecule> decode_rdkit_pickle(std::string_view bytes) {
  constexpr std::uint32_t kLittleEndian = 0xDEADBEEF;
  constexpr std::uint32_t kOldestVersion = 12;
  constexpr std::uint32_t kNewestVersion = 16;
  constexpr std::uint32_t kMostInAByte = 255;
  constexpr std::uint32_t kAtomsTag = 1;
  constexpr std::uint32_t kBondsTag = 11;
  PickleReader pickle(bytes);
  if (pickle.word() != kLittleEndian || pickle.word() != 0) return std::nullopt;
  const std::uint32_t version = pickle.word();
  pickle.skip(8);
  const std::uint32_t atoms = pickle.word();
  const std::uint32_t bonds = pickle.word();
  pickle.skip(1);
  bool is_known = version >= kOldestVersion && version <= kNewestVersion &&
                  std::max(atoms, bonds) <= kMostInAByte && pickle.byte() == kAtomsTag;
  PickledMolecule result;
  bool has_valences = false;
  for (std::uint32_t i = 0; is_known && i < atoms; ++i) {
    is_known = read_atom(pickle, result.molecule, has_valences);
  }
  is_known = is_known && pickle.byte() == kBondsTag;
  for (std::uint32_t i = 0; is_known && i < bonds; ++i) is_known = read_bond(pickle, result);
  if (!is_known || pickle.is_broken()) return std::nullopt;
  const Molecule& molecule = result.molecule;
  const bool may_be_kekulised =
      std::ranges::none_of(molecule.atoms, &Molecule::Atom::is_aromatic) &&
      std::ranges::count(molecule.bonds, Molecule::BondType::kDouble, &Molecule::Bond::type) > 0;
  result.may_need_sanitising = result.may_need_sanitising || may_be_kekulised || !has_valences;
  return result;
}

}  // namespace lode::python
