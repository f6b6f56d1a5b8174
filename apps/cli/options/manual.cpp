#include "apps/cli/options/manual.h"
#include <fmt/format.h>
#include <algorithm>

namespace lode::cli {
namespace {

std::string to_roff(std::string_view text) {
  std::string roff = "\\&";
  for (const char c : text) {
    if (c == '\'') {
      roff += "\\(aq";
    } else if (c == '\\') {
      roff += "\\e";
    } else {
      roff.append(c == '-' ? "\\" : "").push_back(c);
    }
  }
  return roff;
}

std::string with_replaced(std::string text, char old, char replacement) {
  std::ranges::replace(text, old, replacement);
  return text;
}

// Such as "lifo|fifo", but not "COUNT|SHARE".
bool lists_words(const std::string& value_name) {
  return value_name.find('|') != std::string::npos &&
         std::ranges::none_of(value_name, [](char c) { return c >= 'A' && c <= 'Z'; });
}

}  // namespace

std::string to_man_page(std::span<const std::unique_ptr<Command>> commands) {
  std::string page = R"(.TH LODE 1 "" "lode )" + version() + R"("
.ad l
.nh
.SH NAME
lode \- find the frequent subgraphs of graph data, and count trees in networks
.SH SYNOPSIS
.B lode
.I COMMAND INPUT
.RI [ OPTIONS ]
.SH DESCRIPTION
Results go to standard output, and all else to standard error, where
.B \-\-quiet
leaves only errors. The input's format is told by its content.
The same commands run under
.BR mpiexec (1),
unless they are given
.BR \-\-alone .
.SH COMMANDS
)";
  for (const auto& command : commands) {
    const CommandHelp help = command->help();
    page += fmt::format(".SS lode {}\n{}.\n.PP\n.nf\n{}\n.fi\n", help.name, to_roff(help.summary),
                        to_roff(help.examples));
    for (const OptionGroup& group : command->options()) {
      for (const Option& option : group.options) {
        page += fmt::format(
            ".TP\n\\fB{}\\fR {}\n{}\n", to_roff(option.names),
            to_roff(option.names[0] == '-' ? with_replaced(option.value_name, '|', ' ') : ""),
            to_roff(option.help));
      }
    }
  }
  return page + R"(.SH EXIT STATUS
0 complete; 1 bad input or failed I/O; 2 bad usage; 3 stopped by a limit; 130 and 143 on SIGINT and SIGTERM.
After a limit or a signal, every pattern written is whole and right.
.SH SEE ALSO
The manual is in share/doc/lode, under the installation's prefix.
)";
}

std::string to_bash_completion(std::span<const std::unique_ptr<Command>> commands) {
  std::string names;
  std::string values;
  std::string flags;
  for (const auto& command : commands) {
    const std::string name = command->help().name;
    names += name + " ";
    std::string words = "--help --quiet --alone";
    for (const OptionGroup& group : command->options()) {
      for (const Option& option : group.options) {
        if (option.names[0] != '-') continue;
        words += " " + with_replaced(option.names, ',', ' ');
        if (lists_words(option.value_name)) {
          values += fmt::format("    {}:{}:*) words='{}' ;;\n", name, option.names,
                                with_replaced(option.value_name, '|', ' '));
        }
      }
    }
    flags += fmt::format("    {}:*:-*) words='{}' ;;\n", name, words);
  }
  return fmt::format(R"(_lode() {{
  local words=
  case ${{COMP_WORDS[1]}}:$3:$2 in
{}{}  esac
  ((COMP_CWORD > 1)) || words='{}--help --version'
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
complete -o default -F _lode lode
)",
                     values, flags, names);
}

}  // namespace lode::cli
