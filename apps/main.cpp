#include <array>
#include <new>

#include "apps/command_line.h"
#include "apps/console.h"
#include "core/base/error.h"
#include "core/io/output_file.h"

namespace lode {
namespace {

ExitStatus fail(ExitStatus status, std::string_view message) {
  write_fully(STDERR_FILENO, "lode: error: " + std::string(message) + "\n");
  return status;
}

ExitStatus run(int argc, const char* const* argv) {
  const std::array commands = {make_mine_command(), make_info_command(), make_generate_command(),
                               make_simulate_command()};
  bool quiet = false;
  Command* const command = parse_command_line(argc, argv, commands, quiet);
  if (command == nullptr) return kComplete;
  Console console(quiet);
  try {
    return command->run(console);
  } catch (const Stopped&) {
    console.note("Interrupted before there was a result.");
    return signal_status(console.signal());
  } catch (const ClosedPipe&) {
    if (console.signal() == 0) return kComplete;
    console.note("Interrupted while nothing read the output, so the result is partial.");
    return signal_status(console.signal());
  }
}

}  // namespace
}  // namespace lode

int main(int argc, char** argv) {
  try {
    return lode::run(argc, argv);
  } catch (const lode::UsageError& error) {
    return lode::fail(lode::kBadUsage, error.what());
  } catch (const std::bad_alloc&) {
    return lode::fail(lode::kBadInput,
                      "out of memory; raise the support, bound the size, or use fewer threads");
  } catch (const std::exception& error) {
    return lode::fail(lode::kBadInput, error.what());
  }
}
