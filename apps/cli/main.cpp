#include <array>
#include <new>

#include "apps/cli/options/command_line.h"
#include "apps/cli/terminal/console.h"
#include "apps/cli/terminal/ranks.h"
#include "core/base/error.h"
#include "runtime/scheduler/task.h"

// Read by jemalloc. With small pages, a tenth of a run goes into page faults.
extern "C" {
const char* malloc_conf = "thp:always";
}

namespace lode::internal {
namespace {

// Call it from a catch block.
Ending current_failure() {
  try {
    throw;
  } catch (const UsageError& error) {
    return {kBadUsage, error.what(), true};
  } catch (const LimitError& error) {
    return {kLimitReached, error.what(), true};
  } catch (const std::bad_alloc&) {
    return {kBadInput, "out of memory; raise the support, bound the size, or use fewer threads",
            true};
  } catch (const std::exception& error) {
    return {kBadInput, error.what(), true};
  }
}

// Empty if the command has done all its work.
std::optional<Ending> attempt(Command& command, Console& console, Ranks& ranks) {
  const auto stopped = [&](std::string_view when) {
    Ending ending = console.stop_reason().value_or(Ending{});
    if (ending.status != kComplete && !ending.is_error) {
      console.note(ending.cause + std::string(when));
    }
    return ending;
  };
  try {
    return command.run(console, ranks) == Outcome::kWhole ? std::nullopt : console.stop_reason();
  } catch (const Stopped&) {
    return stopped(" before there was a result.");
  } catch (const Cancelled&) {
    return stopped(" before there was a result.");
  } catch (const ClosedPipe&) {
    return stopped(" while nothing read the output, so the result is partial.");
  } catch (const std::exception&) {
    return current_failure();
  }
}

ExitStatus run(int argc, const char* const* argv, const Launch& launch) {
  const std::array commands = {
      make_mine_command(),     make_count_command(),     make_match_command(),
      make_report_command(),   make_info_command(),      make_convert_command(),
      make_generate_command(), make_partition_command(), make_simulate_command()};
  bool quiet = false;
  Command* const command = parse_command_line(argc, argv, commands, launch.rank == 0, quiet);
  if (command == nullptr || (launch.rank != 0 && !command->spreads())) return kComplete;

  Console console(quiet || launch.rank != 0);
  Ranks ranks(command->spreads() ? launch : Launch(), console);
  const std::optional<Ending> ending = attempt(*command, console, ranks);
  ending ? ranks.end(*ending) : ranks.end_in_step();
  return ending ? ending->status : kComplete;
}

}  // namespace

}  // namespace lode::internal

int main(int argc, char** argv) {
  const lode::internal::Launch launch = lode::internal::Launch::of_this_process();
  try {
    return lode::internal::run(argc, argv, launch);
  } catch (const std::exception&) {
    // Every rank meets the same fault here, and a launcher might silence the root if another
    // failed.
    if (launch.rank != 0) return lode::internal::kComplete;
    const lode::internal::Ending failure = lode::internal::current_failure();
    lode::internal::Console::show_error(failure.cause);
    return failure.status;
  }
}
