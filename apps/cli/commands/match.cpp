#include <fmt/format.h>
#include <lode/mining.h>

#include <algorithm>

#include "apps/cli/options/input_arguments.h"
#include "apps/cli/options/run_arguments.h"
#include "apps/cli/terminal/summary.h"

namespace lode::cli {
namespace {

class MatchCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"match", "Find mined or hand-written patterns in graphs, as features or as embeddings",
            "  lode match patterns.txt new.smi --format libsvm -o features.svm\n"
            "  lode match motif.txt proteins.lg --embeddings 100"};
  }

  std::vector<OptionGroup> options() override {
    return {{"Input",
             {required(text_option("PATTERNS", "FILE", patterns_path_,
                                   "Connected graphs in any format, such as lode mine writes"))}},
            input_.group(),
            {"Output",
             {output_option(output_path_),
              word_option("--format", match_formats(), options_.format,
                          "Default: by the output's name, or else csv"),
              flag_option("--counts", options_.counts,
                          "The number of copies in each graph, in place of 0 or 1"),
              flag_option("--whole-rings", options_.whole_rings,
                          "A bridge of a pattern must map to a bridge, as in lode mine"),
              number_option("--embeddings", options_.embeddings, 1,
                            "jsonl: the most to list in a graph (default: 1)"),
              threads_option(run_options_.threads)}},
            limit_group(run_options_)};
  }

  StopReason run(Console& console) override {
    if (patterns_path_ == "-" && input_.path == "-") {
      refuse_usage("standard input can be read only once; save the patterns to a file");
    }
    const Run run = console.start_run(run_options_);
    const Output output(output_path_, run);
    prepare(input_.options, options_, output);

    const Dataset patterns = read(patterns_path_, input_.companion_options(), run);
    input_.options.setting = Setting::kDatabase;
    const Dataset graphs = read(input_.path, input_.options, run);
    summarize_input(graphs.info(), input_.options, console);

    const Result<MatchingResult> result = match(patterns, graphs, options_, output, run);
    const auto found =
        std::ranges::count_if(result->supports, [](std::uint64_t support) { return support > 0; });
    console.note(fmt::format("Found {} of {} in {:.2f} s.", found,
                             counted(result->supports.size(), "pattern"), run.seconds()));
    return StopReason::kNone;
  }

 private:
  std::string patterns_path_;
  InputArguments input_;
  RunOptions run_options_;
  MatchingOptions options_;
  std::string output_path_ = "-";
};

}  // namespace

std::unique_ptr<Command> make_match_command() { return std::make_unique<MatchCommand>(); }

}  // namespace lode::cli
