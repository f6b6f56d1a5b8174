// What an installation needs besides the program, made from the commands' own options.
#pragma once

#include <memory>
#include <span>
#include <string>
#include "apps/cli/command.h"

namespace lode::cli {

std::string to_man_page(std::span<const std::unique_ptr<Command>> commands);
std::string to_bash_completion(std::span<const std::unique_ptr<Command>> commands);

}  // namespace lode::cli
