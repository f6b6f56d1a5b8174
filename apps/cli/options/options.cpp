#include "apps/cli/options/options.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>

#include <cmath>
#include "apps/cli/terminal/ranks.h"
#include "core/base/error.h"
#include "core/io/fields.h"
#include "core/io/streams/encoding.h"

namespace lode::internal {
namespace {

constexpr unsigned kMostThreads = 4096;

}  // namespace

std::uint64_t parse_number(const std::string& text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || number < least || number > most) {
    throw UsageError(fmt::format("{} is not allowed; give a whole number from {} to {}",
                                 quoted_excerpt(text), least, most));
  }
  return number;
}

std::pair<double, std::string> parse_quantity(const std::string& text) {
  double number = std::nan("");
  const char* const end = std::from_chars(text.data(), text.data() + text.size(), number).ptr;
  return {number, lower_case(trimmed(end))};
}

Option flag_option(std::string names, bool& target, std::string help) {
  return {std::move(names), "", std::move(help), [&target](const std::string&) { target = true; }};
}

Option text_option(std::string names, std::string value_name, std::string& target,
                   std::string help) {
  return {std::move(names), std::move(value_name), std::move(help),
          [&target](const std::string& text) {
            if (text.empty()) throw UsageError("the value is empty; give one");
            target = text;
          }};
}

Option word_option(std::string names, std::vector<std::string> words, std::string help,
                   std::function<void(std::size_t)> set) {
  std::string listed = fmt::format("{}", fmt::join(words, "|"));
  return {
      std::move(names), listed, std::move(help),
      [words = std::move(words), listed, set = std::move(set)](const std::string& text) {
        const auto word = std::ranges::find(words, text);
        if (word == words.end()) {
          throw UsageError(fmt::format("{} is not known; give {}", quoted_excerpt(text), listed));
        }
        set(static_cast<std::size_t>(word - words.begin()));
      }};
}

Option OutputArgument::option() {
  return text_option("-o,--output", "FILE", path,
                     "Default: standard output; .gz and .zst are compressed");
}

bool OutputArgument::ends_with(std::string_view endings) const {
  std::string_view plain = path;
  take_compression_suffix(plain);
  return std::ranges::any_of(split_at_blanks(endings), [&](std::string_view ending) {
    return lower_case(plain).ends_with(ending);
  });
}

Option ThreadsArgument::option() {
  return number_option("-t,--threads", given_, 1, "Default: the cores that this process may use",
                       kMostThreads);
}

unsigned ThreadsArgument::count(const Ranks& ranks) const {
  return given_ != 0 ? given_ : ranks.cores();
}

void refuse_same_files(const std::string& input, std::vector<std::string> outputs) {
  namespace fs = std::filesystem;
  if (std::ranges::count(outputs, "-") > 1) {
    throw UsageError("two outputs would both go to standard output; name a file for one");
  }
  outputs.insert(outputs.begin(), input == "-" ? "/dev/stdin" : input);
  std::map<fs::path, std::string> seen;
  for (const std::string& path : outputs) {
    std::error_code failed;
    if (path.empty() || path == "-" ||
        (fs::exists(path, failed) && !fs::is_regular_file(path, failed))) {
      continue;
    }
    const auto [other, is_new] =
        seen.emplace(fs::weakly_canonical(fs::absolute(path), failed), path);
    if (is_new || failed) continue;
    throw UsageError(
        fmt::format("writing {} would overwrite {}; choose another name", path, other->second));
  }
}

std::string commit_result(OutputFile& file, bool is_whole, Console& console) {
  if (!is_whole && console.stop_reason().value_or(Ending{}).is_signal()) {
    return file.commit_beside_older();
  }
  file.commit();
  return file.name();
}

}  // namespace lode::internal
