#include "core/io/chemistry/chemistry.h"

#include <algorithm>

#include "core/io/fields.h"
#include "runtime/system/module.h"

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

const Chemistry& Chemistry::get() {
  static const Chemistry& chemistry =
      *module_function<decltype(lode_chemistry)>("rdkit", "lode_chemistry", "RDKit")();
  return chemistry;
}

std::string_view element_symbol(std::uint32_t atomic_number) {
  return element_symbols().at(atomic_number);
}

std::optional<std::uint32_t> atomic_number(std::string_view symbol) {
  const std::vector<std::string_view>& symbols = element_symbols();
  const auto place = std::ranges::find(symbols, symbol);
  return place == symbols.end()
             ? std::nullopt
             : std::optional(static_cast<std::uint32_t>(place - symbols.begin()));
}

}  // namespace lode::internal
