#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <lode/run.h>

namespace lode::cli {

class Console;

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
  // Whether all ranks take part. Otherwise rank 0 runs it alone.
  virtual bool runs_on_ranks() const { return false; }
  // Returns why its result is partial, or StopReason::kNone.
  virtual StopReason run(Console& console) = 0;
};

std::unique_ptr<Command> make_mine_command();
std::unique_ptr<Command> make_count_command();
std::unique_ptr<Command> make_match_command();
std::unique_ptr<Command> make_report_command();
std::unique_ptr<Command> make_info_command();
std::unique_ptr<Command> make_convert_command();
std::unique_ptr<Command> make_generate_command();
std::unique_ptr<Command> make_partition_command();
std::unique_ptr<Command> make_simulate_command();

}  // namespace lode::cli
