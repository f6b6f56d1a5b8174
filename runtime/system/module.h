#pragma once

#include <string_view>

namespace lode::internal {

// The parts of lode that need a large library are modules, which are loaded on first use, so that
// other runs do not pay for starting that library. They are looked for beside the file that holds
// this code, as in a build tree, and then in the folder lode/ beside it, as in an installation.

// The address of an extern "C" function in lode-NAME.so, which stays loaded. `needs` names the
// library for a message. Throws std::runtime_error.
void* module_symbol(std::string_view name, const char* symbol, std::string_view needs);

template <class Function>
Function& module_function(std::string_view name, const char* symbol, std::string_view needs) {
  return *reinterpret_cast<Function*>(module_symbol(name, symbol, needs));
}

}  // namespace lode::internal
