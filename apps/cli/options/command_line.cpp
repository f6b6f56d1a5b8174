#include "apps/cli/options/command_line.h"

#include <CLI/CLI.hpp>

#include <algorithm>
#include "apps/cli/options/manual.h"
#include "apps/cli/options/options.h"

namespace lode::cli {
namespace {

void add_option(CLI::App& app, const Option& option, const std::string& group) {
  if (option.value_name.empty()) {
    app.add_flag_callback(
           option.names, [set = option.set] { set(""); }, option.help)
        ->disable_flag_override()
        ->group(group);
    return;
  }
  const auto set = [option](const std::string& value) {
    try {
      option.set(value);
    } catch (const UsageError& error) {
      refuse_usage(option.names.substr(option.names.rfind(',') + 1) + ": " + error.what());
    }
  };
  app.add_option_function<std::string>(option.names, set, option.help)
      ->option_text(option.names[0] == '-' ? option.value_name : " ")
      ->required(option.required)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast)
      ->group(group);
}

}  // namespace

Command* parse_command_line(int argc, const char* const* argv,
                            std::span<const std::unique_ptr<Command>> commands, bool shows_help,
                            bool& quiet) {
  CLI::App app("lode finds the frequent subgraphs of graph data, exactly and on every core.",
               "lode");
  app.set_version_flag("--version", "lode " + version());
  const auto add_printer = [&](const char* name, const char* help,
                               std::string (*make)(decltype(commands))) {
    app.add_flag_callback(
        name, [=] { throw CLI::CallForVersion(make(commands), 0); }, help);
  };
  add_printer("--man-page", "Print the manual page, for man -l -", to_man_page);
  add_printer("--bash-completion", "Print a script that completes commands and options",
              to_bash_completion);
  app.footer("Start with:\n  lode mine graphs.txt -s 5% -o patterns.txt\n  lode mine --help");
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(32);
  for (const auto& command : commands) {
    const CommandHelp help = command->help();
    CLI::App& sub = *app.add_subcommand(help.name, help.summary);
    // Building the options of every command would take a few milliseconds.
    if (std::find(argv, argv + argc, help.name) == argv + argc) continue;
    sub.footer("Examples:\n" + help.examples);
    sub.add_flag("-q,--quiet", quiet, "Print nothing but results and errors");
    sub.add_flag("--alone")
        ->description("Run as one process, whatever a launcher has set")
        ->disable_flag_override();
    for (const OptionGroup& group : command->options()) {
      for (const Option& option : group.options) add_option(sub, option, group.title);
    }
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& success) {
    if (shows_help) app.exit(success);
    return nullptr;
  } catch (const CLI::ParseError& error) {
    const auto chosen = app.get_subcommands();
    refuse_usage(std::string(error.what()) + "; see 'lode " +
                 (chosen.empty() ? "" : chosen[0]->get_name() + " ") + "--help'");
  }
  for (const auto& command : commands) {
    if (app.got_subcommand(command->help().name)) return command.get();
  }
  refuse_usage("no command was given; choose one of these\n\n" + app.help());
}

}  // namespace lode::cli
