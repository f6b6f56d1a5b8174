#include "core/database/match/match.h"
#include <fmt/format.h>
#include "apps/cli/command.h"
#include "apps/cli/options/limits.h"
#include "apps/cli/options/options.h"
#include "apps/cli/terminal/input.h"
#include "core/base/error.h"
#include "core/io/fields.h"
#include "core/io/writers/features.h"
#include "core/io/writers/patterns/pattern_format.h"

namespace lode::internal {
namespace {

enum class MatchFormat { kCsv, kLibsvm, kMatrixMarket, kJsonLines };

void write_matches(const std::vector<Match>& matches, const GraphSet& patterns,
                   const GraphSet& graphs, Output& output) {
  const PatternSyntax syntax(PatternFormat::kJsonLines, graphs);
  TextBuffer text;
  for (GraphId id = 0; id < patterns.size(); ++id) {
    text << R"({"pattern":)" << to_json_string(patterns.name(id)) << R"(,"support":)"
         << matches[id].graphs.size();
    syntax.append_graphs(matches[id].graphs, text);
    syntax.append_embeddings(matches[id].embeddings, patterns.graph(id).labels.size(), text);
    output.write((text << "}\n").view());
    text.truncate(0);
  }
}

class MatchCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"match", "Find mined or hand-written patterns in graphs, as features or as embeddings",
            "  lode match patterns.txt new.smi --format libsvm -o features.svm\n"
            "  lode match motif.txt proteins.lg --embeddings 100"};
  }

  std::vector<OptionGroup> options() override {
    Option patterns = text_option("PATTERNS", "FILE", patterns_path_,
                                  "Connected graphs in any format, such as lode mine writes");
    patterns.required = true;
    return {{"Input", {patterns}},
            input_.group(),
            {"Output",
             {output_.option(),
              choice_option<MatchFormat>("--format", format_,
                                         {{"csv", MatchFormat::kCsv},
                                          {"libsvm", MatchFormat::kLibsvm},
                                          {"mtx", MatchFormat::kMatrixMarket},
                                          {"jsonl", MatchFormat::kJsonLines}},
                                         "Default: by the output's name, or else csv"),
              number_option("--embeddings", embeddings_, 1,
                            "jsonl: the most to list in a graph (default: 1)"),
              threads_.option()}},
            limits_.group()};
  }

  Outcome run(Console& console, Ranks& ranks) override {
    const MatchFormat format = choose_format();
    if (patterns_path_ == "-" && input_.path == "-") {
      throw UsageError("standard input can be read only once; save the patterns to a file");
    }
    input_.refuse_overwriting({output_.path});
    refuse_same_files(patterns_path_, {output_.path});
    OutputFile output(output_.path);
    const LimitWatch watch(limits_, console, ranks);
    const RuntimeOptions runtime{threads_.count(ranks), console.stop_token()};
    const LoadedGraphs patterns =
        read_input(input_.companion(patterns_path_), {runtime.threads, runtime.stop}, console);
    input_.options.graph.keeps_vertex_names = format == MatchFormat::kJsonLines;
    const LoadedGraphs input = read_input(input_, {runtime.threads, runtime.stop}, console);
    summarize_input(input, input_, "database", console);
    warn_of_absent_labels(patterns.graphs.vertex_labels, input.graphs.vertex_labels, "vertex",
                          console);
    warn_of_absent_labels(patterns.graphs.edge_labels, input.graphs.edge_labels, "edge", console);
    std::vector<Match> matches;
    {
      const Console::Activity activity(console, [] { return "matching"; });
      matches = match_patterns(patterns.graphs, patterns_path_, input.graphs,
                               format == MatchFormat::kJsonLines ? std::max(1U, embeddings_) : 0,
                               runtime);
    }
    write(format, matches, patterns.graphs, input.graphs, output, console);
    output.commit();
    const auto found =
        std::ranges::count_if(matches, [](const Match& match) { return !match.graphs.empty(); });
    console.note(fmt::format("Found {} of {} in {:.2f} s.", found,
                             counted(matches.size(), "pattern"), console.seconds()));
    return Outcome::kWhole;
  }

 private:
  MatchFormat choose_format() const {
    if (format_ && format_ != MatchFormat::kJsonLines && embeddings_ > 0) {
      throw UsageError("a matrix has no place for --embeddings; give --format jsonl");
    }
    if (format_) return *format_;
    if (output_.ends_with(".jsonl") || embeddings_ > 0) return MatchFormat::kJsonLines;
    return output_.ends_with(".svm .libsvm") ? MatchFormat::kLibsvm
           : output_.ends_with(".mtx")       ? MatchFormat::kMatrixMarket
                                             : MatchFormat::kCsv;
  }

  static void write(MatchFormat format, const std::vector<Match>& matches, const GraphSet& patterns,
                    const GraphSet& graphs, Output& output, Console& console) {
    if (format == MatchFormat::kJsonLines) return write_matches(matches, patterns, graphs, output);
    Features features{graphs, patterns, std::vector<std::vector<GraphId>>(graphs.size())};
    for (GraphId id = 0; id < patterns.size(); ++id) {
      for (const GraphId graph : matches[id].graphs) features.rows[graph].push_back(id);
    }
    if (format == MatchFormat::kCsv) return write_feature_table(features, output);
    if (format == MatchFormat::kMatrixMarket) return write_feature_matrix(features, output);
    std::vector<std::string> targets;
    for (const std::string_view name : write_libsvm(features, output)) {
      targets.push_back(fmt::format("{} for {}", targets.size(), quoted_excerpt(name)));
    }
    if (!targets.empty()) {
      console.note(fmt::format("The targets are {}.", fmt::join(targets, ", ")));
    }
  }

  std::string patterns_path_;
  InputArguments input_;
  OutputArgument output_;
  ThreadsArgument threads_;
  LimitArguments limits_;
  std::optional<MatchFormat> format_;
  std::uint32_t embeddings_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_match_command() { return std::make_unique<MatchCommand>(); }

}  // namespace lode::internal
