#include "runtime/system/module.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <filesystem>
#include <stdexcept>

namespace lode::internal {

void* module_symbol(std::string_view name, const char* symbol, std::string_view needs) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::path program_folder = fs::read_symlink("/proc/self/exe", ignored).parent_path();
  const std::string file = fmt::format("lode-{}.so", name);
  for (const fs::path& folder : {program_folder, program_folder / LODE_MODULE_FOLDER}) {
    if (!fs::exists(folder / file, ignored)) continue;
    // MPI's own plug-ins look for its symbols in the global scope.
    void* const module = ::dlopen((folder / file).c_str(), RTLD_LAZY | RTLD_GLOBAL);
    if (void* const address = module == nullptr ? nullptr : ::dlsym(module, symbol)) return address;
    const char* const cause = ::dlerror();  // NOLINT(concurrency-mt-unsafe): glibc's is by thread.
    throw std::runtime_error(fmt::format("cannot load {}: {}; install {}", file, cause, needs));
  }
  throw std::runtime_error(fmt::format(
      "this needs {0}, but lode was built without it, or {1} is no longer beside the program; "
      "install {0} and build lode again",
      needs, file));
}

}  // namespace lode::internal
