#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "apps/cli/command.h"
#include "apps/cli/terminal/console.h"
#include "core/io/readers/load.h"
#include "core/io/streams/output_file.h"

namespace lode::internal {

// Throws UsageError unless `text` is a whole number from `least` to `most`.
std::uint64_t parse_number(const std::string& text, std::uint64_t least, std::uint64_t most);

// A number and what follows it, such as 2.5 and "h". The number is NaN if there is none.
std::pair<double, std::string> parse_quantity(const std::string& text);

Option flag_option(std::string names, bool& target, std::string help);
Option text_option(std::string names, std::string value_name, std::string& target,
                   std::string help);

template <class Number>
Option number_option(std::string names, Number& target, std::uint64_t least, std::string help,
                     std::uint64_t most = std::numeric_limits<Number>::max()) {
  return {std::move(names), "N", std::move(help), [&target, least, most](const std::string& text) {
            target = static_cast<Number>(parse_number(text, least, most));
          }};
}

// `set` gets the position of the chosen word.
Option word_option(std::string names, std::vector<std::string> words, std::string help,
                   std::function<void(std::size_t)> set);

template <class Value, class Target>
Option choice_option(std::string names, Target& target,
                     std::vector<std::pair<std::string, Value>> choices, std::string help) {
  std::vector<std::string> words;
  words.reserve(choices.size());
  for (const auto& choice : choices) words.push_back(choice.first);
  return word_option(std::move(names), std::move(words), std::move(help),
                     [&target, choices](std::size_t i) { target = choices[i].second; });
}

// The options that mean the same in every command.

struct OutputArgument {
  std::string path = "-";

  Option option();

  // In any of some endings, which blanks part. Case and a compression's ending do not count.
  bool ends_with(std::string_view endings) const;
};

class ThreadsArgument {
 public:
  Option option();
  unsigned count(const Ranks& ranks) const;

 private:
  unsigned given_ = 0;
};

// Throws UsageError if an output would replace the input or another output. Empty paths are unused.
void refuse_same_files(const std::string& input, std::vector<std::string> outputs);

// A result that a signal has cut short leaves an older file in place; one that a limit has cut
// short was asked for. Returns the name under which it stands.
std::string commit_result(OutputFile& file, bool is_whole, Console& console);

}  // namespace lode::internal
