#include <algorithm>
#include <array>
#include <new>
#include <optional>

#include "apps/cli/options/command_line.h"
#include "apps/cli/terminal/console.h"

// Read by jemalloc. With small pages, a tenth of a run goes into page faults.
extern "C" {
const char* malloc_conf = "thp:always";
}

namespace lode::cli {
namespace {

enum ExitStatus : int { kComplete = 0, kBadInput = 1, kBadUsage = 2, kLimitReached = 3 };

// How a command has ended before its work was done.
struct Ending {
  int status;
  std::string error;  // Empty after a stop.
};

// Call it from a catch block.
Ending current_failure() {
  try {
    throw;
  } catch (const UsageError& error) {
    return {kBadUsage, with_flags(error.message())};
  } catch (const LimitError& error) {
    return {kLimitReached, with_flags(error.message())};
  } catch (const Error& error) {
    return {kBadInput, with_flags(error.message())};
  } catch (const std::bad_alloc&) {
    return {kBadInput, "out of memory; raise the support, bound the size, or use fewer threads"};
  } catch (const std::exception& error) {
    return {kBadInput, error.what()};
  }
}

// A signal's exit status travels as the code of its stop.
Ending ending_of(StopReason reason, const Run& run) {
  return {reason == StopReason::kNone        ? kComplete
          : reason == StopReason::kRequested ? run.stop_code()
                                             : kLimitReached};
}

// Empty if the command has done all its work.
std::optional<Ending> attempt(Command& command, Console& console) {
  try {
    const StopReason reason = command.run(console);
    if (reason == StopReason::kNone) return std::nullopt;
    return ending_of(reason, *console.run());
  } catch (const Stopped& stopped) {
    console.note(with_flags(stopped.message()));
  } catch (const ClosedPipe&) {
    if (console.run()->stop_reason() != StopReason::kNone) {
      console.note(with_flags(console.run()->stop_cause()) +
                   " while nothing read the output, so the result is partial.");
    }
  } catch (const RankError& error) {
    return Ending{console.run()->stop_code(), error.what()};
  } catch (const std::exception&) {
    return current_failure();
  }
  return ending_of(console.run()->stop_reason(), *console.run());
}

int run_program(int argc, const char* const* argv, Ranks ranks) {
  const std::array commands = {
      make_mine_command(),     make_count_command(),     make_match_command(),
      make_report_command(),   make_info_command(),      make_convert_command(),
      make_generate_command(), make_partition_command(), make_simulate_command()};
  const bool is_root = ranks.rank() == 0;
  bool quiet = false;
  Command* const command = parse_command_line(argc, argv, commands, is_root, quiet);
  if (command == nullptr) return kComplete;
  if (!is_root && !command->runs_on_ranks() && !ranks.may_be_farm()) {
    Console::show_warning("rank " + std::to_string(ranks.rank()) +
                          " leaves this command to rank 0; give --alone to run it on each rank");
    return kComplete;
  }
  if (!command->runs_on_ranks()) ranks = Ranks::alone();

  Console console(quiet || ranks.rank() != 0, ranks);
  const std::optional<Ending> ending = attempt(*command, console);
  if (!ending) {
    ranks.finish();
    return kComplete;
  }
  if (ranks.rank() == 0 && !ending->error.empty()) Console::show_error(ending->error);
  ranks.abort(ending->status, ending->error);
  // Every rank meets a fault that comes before MPI starts, and a launcher might silence the root
  // if another failed.
  return ranks.rank() == 0 ? ending->status : kComplete;
}

}  // namespace
}  // namespace lode::cli

int main(int argc, char** argv) {
  // Ranks are needed before the options are parsed, to know who reports a fault in those.
  const bool is_alone = std::find(argv, argv + argc, std::string_view("--alone")) != argv + argc;
  const lode::Ranks ranks = is_alone ? lode::Ranks::alone() : lode::Ranks();
  try {
    return lode::cli::run_program(argc, argv, ranks);
  } catch (const std::exception&) {
    if (ranks.rank() != 0 && !ranks.may_be_farm()) return lode::cli::kComplete;
    const lode::cli::Ending failure = lode::cli::current_failure();
    lode::cli::Console::show_error(failure.error);
    return failure.status;
  }
}
