#include "core/io/chemistry/chemistry.h"

#include "runtime/system/module.h"

namespace lode::internal {

const Chemistry& Chemistry::get() {
  static const Chemistry& chemistry =
      *module_function<decltype(lode_chemistry)>("rdkit", "lode_chemistry", "RDKit")();
  return chemistry;
}

}  // namespace lode::internal
