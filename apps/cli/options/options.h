#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "apps/cli/command.h"

namespace lode::cli {

[[noreturn]] void refuse_usage(std::string message);

// Throws UsageError unless `text` is a whole number from `least` to `most`.
std::uint64_t parse_number(const std::string& text, std::uint64_t least, std::uint64_t most);

// A number and what follows it, such as 2.5 and "h". The number is NaN if there is none.
std::pair<double, std::string> parse_quantity(const std::string& text);

// Such as 5% or 0.05, and between 0 and 1.
double parse_share(const std::string& text);

Option flag_option(std::string names, bool& target, std::string help);
Option text_option(std::string names, std::string value_name, std::string& target,
                   std::string help);

// The library knows which numbers are allowed. This only makes sure that one fits its field.
template <class Number>
Option number_option(std::string names, std::optional<Number>& target, std::string help) {
  return {std::move(names), "N", std::move(help), [&target](const std::string& text) {
            target = static_cast<Number>(parse_number(text, 0, std::numeric_limits<Number>::max()));
          }};
}

// For a field in which 0 may stand for "not given", so that `least` must be checked here.
template <class Number>
Option number_option(std::string names, Number& target, std::uint64_t least, std::string help) {
  return {std::move(names), "N", std::move(help), [&target, least](const std::string& text) {
            target =
                static_cast<Number>(parse_number(text, least, std::numeric_limits<Number>::max()));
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

// For a field that takes the word itself.
Option word_option(std::string names, const std::vector<std::string>& words, std::string& target,
                   std::string help);

Option required(Option option);

// The two options that every command has.
Option output_option(std::string& path);
Option threads_option(unsigned& threads);

}  // namespace lode::cli
