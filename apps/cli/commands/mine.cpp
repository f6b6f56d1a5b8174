#include <fmt/format.h>
#include <lode/mining.h>

#include "apps/cli/options/cluster_arguments.h"
#include "apps/cli/options/input_arguments.h"
#include "apps/cli/options/run_arguments.h"
#include "apps/cli/terminal/summary.h"

namespace lode::cli {
namespace {

constexpr double kLongRunSeconds = 10;

Option support_option(std::string names, std::string help, Support& target) {
  return {std::move(names), "COUNT|SHARE", std::move(help), [&target](const std::string& text) {
            if (text.empty()) refuse_usage("the value is empty; give one");
            target = text;
          }};
}

class MineCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"mine", "Find the frequent subgraphs of a graph database or of one network",
            "  lode mine molecules.txt -s 5% -o patterns.txt\n"
            "  lode mine molecules.smi --top 100 --closed -o patterns.jsonl\n"
            "  lode mine screen.csv --focus 1 --top 100 --by p-value --closed --whole-rings\n"
            "  lode mine clicks.csv.gz -s 30 --directed --occurrences -o patterns.jsonl\n"
            "  lode mine citations.lg -s 300 --max-edges 6\n"
            "  mpiexec -n 64 lode mine huge.lg -s 0.7% -t 16 --checkpoint saved -o out.txt"};
  }

  std::vector<OptionGroup> options() override {
    OptionGroup limits = limit_group(search_.options);
    limits.options.push_back(
        number_option("--max-patterns", options_.max_patterns, 1, "Stop in order after so many"));
    return {pattern_group(),
            class_group(),
            input_.group(),
            output_group(),
            limits,
            search_.group(),
            cluster_group(input_.options, options_)};
  }

  bool runs_on_ranks() const override { return true; }

  StopReason run(Console& console) override {
    prepare(input_.options, options_);
    const Run run = console.start_run(search_.options);
    const Output output(output_path_, run);
    search_.open_records(run);

    const Dataset dataset = read(input_.path, input_.options, run);
    summarize_input(dataset.info(), input_.options, console);

    if (output.is_terminal() && !options_.count_only && !options_.sorted) console.hide_progress();
    if (options_.max_edges == UINT32_MAX && options_.max_vertices == UINT32_MAX) {
      console.note_after_mining(kLongRunSeconds,
                                "Still mining. Just below some support, patterns grow without end: "
                                "--max-edges bounds them. Ctrl-C keeps what has been found.");
    }
    const Result<MiningResult> result = mine(dataset, options_, output, run);
    search_.write_records(run, *result->run);

    console.note(
        fmt::format("Found {}{} {}.", counted(result->patterns, "pattern"),
                    result->patterns == 0 ? "" : " of up to " + counted(result->most_edges, "edge"),
                    describe_cost(*result->run)));
    for (const Message& note : result->notes) console.note(with_flags(note));
    return result->run->stop_reason;
  }

 private:
  OptionGroup pattern_group() {
    return {
        "Patterns",
        {support_option("-s,--support",
                        "7, or 2% or 0.02 of the graphs, or of a network's vertices",
                        options_.support),
         number_option("--top", options_.top, 1,
                       "Only the N highest supports, with ties; needs no --support"),
         flag_option("--no-ties", options_.no_ties,
                     "With --top: exactly N, of which those with fewer edges win a tie"),
         flag_option("--closed", options_.closed,
                     "Leave out a pattern if a larger one has the same support"),
         flag_option("--maximal", options_.maximal,
                     "Leave out a pattern if a larger one is frequent"),
         choice_option<Shape>(
             "--shape", options_.shape,
             {{"graphs", Shape::kGraphs}, {"trees", Shape::kTrees}, {"paths", Shape::kPaths}},
             "Default: graphs"),
         number_option("--min-edges", options_.min_edges, 0, "Default: 1; 0 adds single vertices"),
         number_option("--max-edges", options_.max_edges, 0, "Default: no bound"),
         number_option("--max-vertices", options_.max_vertices, 1, "Default: no bound"),
         choice_option<Setting>("--setting", input_.options.setting,
                                {{"database", Setting::kDatabase}, {"network", Setting::kNetwork}},
                                "Default: network for one graph, database for several"),
         flag_option("--whole-rings", options_.whole_rings,
                     "Database: no pattern holds a piece of a ring"),
         text_option("--containing", "FILE|SMILES", options_.containing,
                     "Only patterns that hold this one"),
         flag_option("--lower-bounds", options_.lower_bounds,
                     "Network: stop counting at the threshold")}};
  }

  OptionGroup class_group() {
    return {
        "Classes",
        {{"--focus", "CLASS", "Set this class against all others",
          [this](const std::string& text) { options_.focus = text; }},
         support_option("--focus-support", "Held by at least so many of the focus graphs",
                        options_.focus_support),
         support_option("--other-support", "Held by at most so many of the others",
                        options_.other_support),
         choice_option<RankBy>("--by", options_.by,
                               {{"support", RankBy::kSupport}, {"p-value", RankBy::kPValue}},
                               "What --top ranks by (default: support)"),
         {"--significant", "ALPHA", "Those tied to the class, with this chance that any is false",
          [this](const std::string& text) { options_.significant = parse_share(text); }}}};
  }

  OptionGroup output_group() {
    return {"Output",
            {output_option(output_path_),
             word_option("--format", pattern_formats(), options_.format,
                         "Default: gspan, or jsonl for an output named *.jsonl"),
             flag_option("--count-only", options_.count_only, "Print the number of patterns alone"),
             flag_option("--sorted", options_.sorted,
                         "The same bytes on every run: by edges, then by falling support"),
             flag_option("--occurrences", options_.occurrences,
                         "Database: list the ids of the graphs that hold each pattern"),
             number_option("--embeddings", options_.embeddings, 1,
                           "List up to N a pattern, or in a database N a graph")}};
  }

  InputArguments input_;
  SearchArguments search_;
  MiningOptions options_;
  std::string output_path_ = "-";
};

}  // namespace

std::unique_ptr<Command> make_mine_command() { return std::make_unique<MineCommand>(); }

}  // namespace lode::cli
