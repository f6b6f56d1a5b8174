#include <fmt/format.h>
#include <lode/mining.h>

#include "apps/cli/options/input_arguments.h"
#include "apps/cli/terminal/summary.h"

namespace lode::cli {
namespace {

class ReportCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"report", "Draw patterns on one web page that works offline, or export them",
            "  lode report patterns.jsonl -o patterns.html\n"
            "  lode report hits.jsonl molecules.csv -o hits.html\n"
            "  lode report patterns.txt --directed -o patterns.graphml"};
  }

  std::vector<OptionGroup> options() override {
    return {input_.group("PATTERNS"),
            {"Input",
             {text_option("INPUT", "FILE", graphs_path_,
                          "The graphs that were mined, to show some that hold each pattern. The "
                          "options above are then for this file")}},
            {"Output",
             {output_option(output_path_),
              word_option("--format", report_formats(), options_.format,
                          "Default: by the output's name, or else html"),
              number_option("--max-patterns", options_.max_patterns, 1,
                            "html: draw so many of the best (default: 10000)"),
              threads_option(threads_)}}};
  }

  StopReason run(Console& console) override {
    const Run run = console.start_run(threads_);
    const Output output(output_path_, run);
    ReadOptions reading = graphs_path_.empty() ? input_.options : input_.companion_options();
    reading.vertex_ids = true;
    if (!reading.self_loops) reading.self_loops = SelfLoops::kKeep;
    const Dataset patterns = read(input_.path, reading, run);
    if (!graphs_path_.empty()) options_.graphs = read(graphs_path_, input_.options, run);
    const std::uint64_t written = report(patterns, options_, output, run);
    console.note(fmt::format("Wrote {} to {} in {:.2f} s.", counted(written, "pattern"),
                             output.name(), run.seconds()));
    if (written < patterns.info().graphs) {
      console.note(
          fmt::format("They are the best of all {}; raise --max-patterns, or mine with --closed.",
                      patterns.info().graphs));
    }
    return StopReason::kNone;
  }

 private:
  InputArguments input_;
  std::string graphs_path_;
  ReportOptions options_;
  std::string output_path_ = "-";
  unsigned threads_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_report_command() { return std::make_unique<ReportCommand>(); }

}  // namespace lode::cli
