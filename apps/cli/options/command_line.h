#pragma once

#include <span>

#include "apps/cli/command.h"

namespace lode::cli {

// Sets the options of the chosen command and returns it. Returns null if it has printed help or the
// version instead. Throws UsageError.
Command* parse_command_line(int argc, const char* const* argv,
                            std::span<const std::unique_ptr<Command>> commands, bool shows_help,
                            bool& quiet);

}  // namespace lode::cli
