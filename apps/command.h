#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace lode {

class Console;

enum ExitStatus : int { kComplete = 0, kBadInput = 1, kBadUsage = 2 };

constexpr ExitStatus signal_status(int signal) { return static_cast<ExitStatus>(128 + signal); }

// An option or argument, described without reference to the library that parses it.
struct Option {
  std::string names;       // Such as "-s,--support". A name without a dash is positional.
  std::string value_name;  // Empty for a flag.
  std::string help;
  std::function<void(const std::string&)> set;  // May throw UsageError.
  bool required = false;
};

struct OptionGroup {
  std::string title;
  std::vector<Option> options;
};

struct CommandHelp {
  std::string name;
  std::string summary;
  std::string examples;
};

class Command {
 public:
  virtual ~Command() = default;
  virtual CommandHelp help() const = 0;
  // The options write into the command.
  virtual std::vector<OptionGroup> options() = 0;
  virtual ExitStatus run(Console& console) = 0;
};

std::unique_ptr<Command> make_mine_command();
std::unique_ptr<Command> make_info_command();
std::unique_ptr<Command> make_generate_command();
std::unique_ptr<Command> make_simulate_command();

}  // namespace lode
