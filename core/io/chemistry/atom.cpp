#include "core/io/chemistry/atom.h"

#include <algorithm>

#include "core/io/fields.h"

namespace lode::internal {
namespace {

const std::vector<std::string_view>& element_symbols() {
  static const std::vector<std::string_view> symbols = split_at_blanks(
      "* H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As "
      "Se Br Kr Rb Sr Y Zr "
      "Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu "
      "Hf Ta W Re Os Ir Pt Au Hg "
      "Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg "
      "Cn Nh Fl Mc Lv Ts Og");
  return symbols;
}

}  // namespace

std::optional<std::uint32_t> atomic_number(std::string_view symbol) {
  const std::vector<std::string_view>& symbols = element_symbols();
  const auto place = std::ranges::find(symbols, symbol);
  return place == symbols.end()
             ? std::nullopt
             : std::optional(static_cast<std::uint32_t>(place - symbols.begin()));
}

std::string label_of(const Atom& atom, const AtomLabels& labels) {
  std::string label(labels.element ? element_symbols().at(atom.number) : "A");
  if (labels.aromatic && atom.is_aromatic) label = lower_case(label);
  if (!labels.charge || atom.charge == 0) return label;
  label += atom.charge > 0 ? '+' : '-';
  return std::abs(atom.charge) > 1 ? label + std::to_string(std::abs(atom.charge)) : label;
}

std::optional<Atom> atom_of(std::string_view label) {
  const std::size_t sign = std::min(label.find_first_of("+-"), label.size());
  std::string symbol(label.substr(0, sign));
  if (symbol.empty()) return std::nullopt;
  Atom atom{.is_aromatic = symbol[0] >= 'a' && symbol[0] <= 'z'};
  if (atom.is_aromatic) symbol[0] = static_cast<char>(symbol[0] - 'a' + 'A');
  const std::optional<std::uint32_t> number =
      symbol == "A" ? Atom::kAnyElement : atomic_number(symbol);
  constexpr std::uint64_t kMostCharge = 127;
  const std::optional<std::uint64_t> size =
      sign + 1 < label.size() ? whole_number(label.substr(sign + 1)) : label.size() - sign;
  if (!number || !size || *size > kMostCharge) return std::nullopt;
  atom.number = *number;
  atom.charge = static_cast<int>(*size) * (label.find('-') == sign ? -1 : 1);
  return atom;
}

}  // namespace lode::internal
