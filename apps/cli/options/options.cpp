#include "apps/cli/options/options.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

namespace lode::cli {

void refuse_usage(std::string message) { throw UsageError(Message(std::move(message))); }

std::uint64_t parse_number(const std::string& text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || number < least || number > most) {
    refuse_usage(fmt::format("{} is not allowed; give a whole number from {} to {}",
                             quote_in_message(text), least, most));
  }
  return number;
}

std::pair<double, std::string> parse_quantity(const std::string& text) {
  double number = std::nan("");
  const char* const end = std::from_chars(text.data(), text.data() + text.size(), number).ptr;
  std::string unit;
  for (const char c : std::string_view(end)) {
    if (c != ' ') unit += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  }
  return {number, unit};
}

double parse_share(const std::string& text) {
  const auto [number, unit] = parse_quantity(text);
  const double share = unit == "%" ? number / 100 : number;
  if ((unit != "%" && !unit.empty()) || !(share > 0 && share < 1)) {
    refuse_usage(quote_in_message(text) +
                 " is not allowed; give a share between 0 and 100%, such as 5% or 0.05");
  }
  return share;
}

Option flag_option(std::string names, bool& target, std::string help) {
  return {std::move(names), "", std::move(help), [&target](const std::string&) { target = true; }};
}

Option text_option(std::string names, std::string value_name, std::string& target,
                   std::string help) {
  return {std::move(names), std::move(value_name), std::move(help),
          [&target](const std::string& text) {
            if (text.empty()) refuse_usage("the value is empty; give one");
            target = text;
          }};
}

Option word_option(std::string names, std::vector<std::string> words, std::string help,
                   std::function<void(std::size_t)> set) {
  std::string listed = fmt::format("{}", fmt::join(words, "|"));
  return {std::move(names), listed, std::move(help),
          [words = std::move(words), listed, set = std::move(set)](const std::string& text) {
            const auto word = std::ranges::find(words, text);
            if (word == words.end()) {
              refuse_usage(fmt::format("{} is not known; give {}", quote_in_message(text), listed));
            }
            set(static_cast<std::size_t>(word - words.begin()));
          }};
}

Option word_option(std::string names, const std::vector<std::string>& words, std::string& target,
                   std::string help) {
  return word_option(std::move(names), words, std::move(help),
                     [&target, words](std::size_t i) { target = words[i]; });
}

Option required(Option option) {
  option.required = true;
  return option;
}

Option output_option(std::string& path) {
  return text_option("-o,--output", "FILE", path,
                     "Default: standard output; .gz and .zst are compressed");
}

Option threads_option(unsigned& threads) {
  return number_option("-t,--threads", threads, 1, "Default: the cores that this process may use");
}

}  // namespace lode::cli
