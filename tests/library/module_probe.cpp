// A shared library that looks for a module with lode's own code, for test_shared_library.py. A copy
// of it named lode-probe.so serves as that module.
#include <stdexcept>

#include "runtime/system/module.h"

extern "C" bool finds_module() try {
  return lode::internal::module_symbol("probe", "finds_module", "the probe") != nullptr;
} catch (const std::runtime_error&) {
  return false;
}
