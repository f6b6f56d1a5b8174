#include "apps/cli/options/pattern_output.h"

namespace lode::internal {

PatternFormat PatternOutputArguments::chosen_format() const {
  return format.value_or(file.ends_with(".jsonl") ? PatternFormat::kJsonLines
                                                  : PatternFormat::kGspan);
}

OptionGroup PatternOutputArguments::group() {
  return {"Output",
          {file.option(),
           choice_option<PatternFormat>(
               "--format", format,
               {{"gspan", PatternFormat::kGspan}, {"jsonl", PatternFormat::kJsonLines}},
               "Default: gspan, or jsonl for an output named *.jsonl"),
           flag_option("--count-only", count_only, "Print the number of patterns alone"),
           flag_option("--sorted", sorted,
                       "The same bytes on every run: by edges, then by falling support")}};
}

bool PatternOutput::writes_patterns_to_terminal() const {
  return file_.is_terminal() && !arguments_->count_only && !arguments_->sorted;
}

PatternSink* PatternOutput::open_sink(const GraphSet& graphs, bool lists_graphs,
                                      const std::stop_token& stop) {
  if (arguments_->count_only) return nullptr;
  syntax_.emplace(arguments_->chosen_format(), graphs, lists_graphs);
  file_.give_up_on_stop(stop, syntax_->record_end());
  if (arguments_->sorted) return &sorting_.emplace(*syntax_);
  return &streaming_.emplace(*syntax_, file_);
}

std::string PatternOutput::finish(std::uint64_t patterns, bool is_whole, Console& console) {
  if (arguments_->count_only) file_.write(std::to_string(patterns) + "\n");
  if (sorting_) sorting_->write_to(file_);
  return commit_result(file_, is_whole, console);
}

}  // namespace lode::internal
