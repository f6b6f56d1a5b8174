#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "apps/cli/options/options.h"
#include "core/io/streams/output_file.h"
#include "core/io/writers/patterns/pattern_writer.h"
#include "core/io/writers/patterns/sorted_writer.h"

namespace lode::internal {

struct PatternOutputArguments {
  OutputArgument file;
  std::optional<PatternFormat> format;
  bool count_only = false;
  bool sorted = false;

  OptionGroup group();
  PatternFormat chosen_format() const;
  bool shows_classes() const { return !count_only && chosen_format() == PatternFormat::kJsonLines; }
};

// The writer that the options ask for, and its file.
class PatternOutput {
 public:
  // Opens the file at once, so that a bad path is found before any work is done.
  explicit PatternOutput(const PatternOutputArguments& arguments)
      : arguments_(&arguments), file_(arguments.file.path) {}

  bool writes_patterns_to_terminal() const;
  // Null if patterns are only counted.
  PatternSink* open_sink(const GraphSet& graphs, bool lists_graphs, const std::stop_token& stop);
  // Returns the name under which the result stands.
  std::string finish(std::uint64_t patterns, bool is_whole, Console& console);

 private:
  const PatternOutputArguments* arguments_;
  OutputFile file_;
  std::optional<PatternSyntax> syntax_;
  std::optional<PatternWriter> streaming_;
  std::optional<SortedWriter> sorting_;
};

}  // namespace lode::internal
