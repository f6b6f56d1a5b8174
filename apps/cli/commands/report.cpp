#include "core/io/report/report.h"
#include <fmt/format.h>
#include "apps/cli/command.h"
#include "apps/cli/options/options.h"
#include "apps/cli/terminal/input.h"
#include "core/io/writers/writers.h"

namespace lode::internal {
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
             {output_.option(),
              choice_option<Format>("--format", format_,
                                    {{"html", kHtml}, {"dot", kDot}, {"graphml", kGraphMl}},
                                    "Default: by the output's name, or else html"),
              number_option("--max-patterns", most_patterns_, 1,
                            "html: draw those of highest support (default: 10000)"),
              threads_.option()}}};
  }

  Outcome run(Console& console, Ranks& ranks) override {
    input_.refuse_overwriting({output_.path});
    OutputFile output(output_.path);
    const Parallel parallel{threads_.count(ranks), console.stop_token()};
    const Format format = format_.value_or(output_.ends_with(".dot .gv")        ? kDot
                                           : output_.ends_with(".graphml .xml") ? kGraphMl
                                                                                : kHtml);
    input_.options.graph.keeps_vertex_names = format != kHtml;
    const LoadedGraphs patterns = read_input(input_, parallel, console);
    if (patterns.repeated_edges > 0 && !patterns.graphs.directed) {
      console.warn(
          "some patterns have an edge each way; if they were mined with --directed, give it here "
          "too");
    }
    std::uint64_t written = patterns.graph_count;
    if (format == kHtml) {
      const Console::Activity activity(console, [] { return "drawing"; });
      written = std::min(written, most_patterns_);
      write_report(patterns, input_.path, written, output, parallel);
    } else {
      (format == kDot ? write_dot : write_graphml)(patterns, output);
    }
    output.commit();
    console.note(fmt::format("Wrote {} to {} in {:.2f} s.", counted(written, "pattern"),
                             output.name(), console.seconds()));
    if (written < patterns.graph_count) {
      console.note(fmt::format(
          "They have the highest supports of all {}; raise --max-patterns, or mine with --closed.",
          patterns.graph_count));
    }
    return Outcome::kWhole;
  }

 private:
  enum Format { kHtml, kDot, kGraphMl };

  InputArguments input_;
  OutputArgument output_;
  ThreadsArgument threads_;
  std::optional<Format> format_;
  std::uint64_t most_patterns_ = 10'000;
};

}  // namespace

std::unique_ptr<Command> make_report_command() { return std::make_unique<ReportCommand>(); }

}  // namespace lode::internal
