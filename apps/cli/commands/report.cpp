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
            "  lode report patterns.txt --directed -o patterns.graphml"};
  }

  std::vector<OptionGroup> options() override {
    return {input_.group("PATTERNS"),
            {"Output",
             {output_option(output_path_),
              word_option("--format", report_formats(), options_.format,
                          "Default: by the output's name, or else html"),
              number_option("--max-patterns", options_.max_patterns, 1,
                            "html: draw those of highest support (default: 10000)"),
              threads_option(threads_)}}};
  }

  StopReason run(Console& console) override {
    const Run run = console.start_run(threads_);
    const Output output(output_path_, run);
    input_.options.vertex_ids = true;
    if (!input_.options.self_loops) input_.options.self_loops = SelfLoops::kKeep;
    const Dataset patterns = read(input_.path, input_.options, run);
    const std::uint64_t written = report(patterns, options_, output, run);
    console.note(fmt::format("Wrote {} to {} in {:.2f} s.", counted(written, "pattern"),
                             output.name(), run.seconds()));
    if (written < patterns.info().graphs) {
      console.note(fmt::format(
          "They have the highest supports of all {}; raise --max-patterns, or mine with --closed.",
          patterns.info().graphs));
    }
    return StopReason::kNone;
  }

 private:
  InputArguments input_;
  ReportOptions options_;
  std::string output_path_ = "-";
  unsigned threads_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_report_command() { return std::make_unique<ReportCommand>(); }

}  // namespace lode::cli
