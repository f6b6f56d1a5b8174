#include "runtime/system/module.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>

namespace lode::internal {
namespace {

// The folder of the file that holds this code: the shared library, or an executable that links the
// code statically. The kernel's list of mappings gives that file's absolute path, with links
// resolved. dladdr() would give the path as the loader was told it, which may be a link, or be
// relative to a working directory that the process has since left.
std::filesystem::path folder_of_this_code() {
  const auto address = reinterpret_cast<std::uintptr_t>(&folder_of_this_code);
  std::ifstream mappings("/proc/self/maps");
  // A line reads "START-END PERMISSIONS OFFSET DEVICE INODE PATH".
  for (std::string line; std::getline(mappings, line);) {
    std::istringstream fields(line);
    fields.imbue(std::locale::classic());
    std::uintptr_t start = 0;
    std::uintptr_t end = 0;
    char dash = 0;
    fields >> std::hex >> start >> dash >> end;
    const std::size_t path = line.find('/');
    if (start <= address && address < end && path != std::string::npos) {
      return std::filesystem::path(line.substr(path)).parent_path();
    }
  }
  throw std::runtime_error("cannot tell where lode is installed; check that /proc is mounted");
}

}  // namespace

void* module_symbol(std::string_view name, const char* symbol, std::string_view needs) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::path home = folder_of_this_code();
  const std::string file = fmt::format("lode-{}.so", name);
  for (const fs::path& folder : {home, home / "lode"}) {
    if (!fs::exists(folder / file, ignored)) continue;
    // MPI's own plug-ins look for its symbols in the global scope. The other libraries stay out of
    // it, as the process may go on to load other versions of them.
    void* const module =
        ::dlopen((folder / file).c_str(), RTLD_LAZY | (name == "mpi" ? RTLD_GLOBAL : RTLD_LOCAL));
    if (void* const address = module == nullptr ? nullptr : ::dlsym(module, symbol)) return address;
    const char* const cause = ::dlerror();  // NOLINT(concurrency-mt-unsafe): glibc's is by thread.
    throw std::runtime_error(fmt::format("cannot load {}: {}; install {}", file, cause, needs));
  }
  throw std::runtime_error(fmt::format(
      "this needs {0}, but lode was built without it, or {1} is missing from {2} and {2}/lode; "
      "install {0} and build lode again",
      needs, file, home.string()));
}

}  // namespace lode::internal
