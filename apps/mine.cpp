#include <fmt/core.h>

#include <optional>
#include <unordered_set>

#include "apps/command.h"
#include "apps/figures.h"
#include "apps/input.h"
#include "apps/pattern_output.h"
#include "core/base/error.h"
#include "core/database/miner.h"
#include "core/pattern/threshold.h"

namespace lode {
namespace {

enum class Setting { kDatabase, kNetwork };

void warn_of_shared_names(const GraphSet& graphs, Console& console) {
  std::unordered_set<std::string_view> names;
  for (GraphId id = 0; id < graphs.size(); ++id) {
    if (names.insert(graphs.name(id)).second) continue;
    console.warn(
        fmt::format("several graphs have the id {}, so the occurrences cannot tell them apart",
                    quoted_excerpt(graphs.name(id))));
    return;
  }
}

std::string why_nothing_was_found(const GraphSet& graphs, const Query& query) {
  if (query.min_support > graphs.size()) {
    return fmt::format("support {} exceeds the {}", query.min_support,
                       counted(graphs.size(), "graph"));
  }
  if (graphs.edges.empty()) return "the input has no edges; --min-edges 0 reports single vertices";
  if (query.min_edges > 1) {
    return fmt::format("none within the size bounds is in {}; lower --support or --min-edges",
                       counted(query.min_support, "graph"));
  }
  return fmt::format("no {} is in {}; lower --support, or ignore some labels",
                     query.min_edges == 0 ? "vertex label" : "labelled edge",
                     counted(query.min_support, "graph"));
}

class MineCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"mine", "Find the frequent subgraphs of a graph database",
            "  lode mine molecules.txt -s 5% -o patterns.txt\n"
            "  lode mine sessions.txt.gz -s 30 --directed --max-edges 6 -o patterns.jsonl\n"
            "  lode mine molecules.txt -s 0.02 --count-only"};
  }

  std::vector<OptionGroup> options() override {
    OptionGroup output = output_.group();
    output.options.push_back(flag_option("--occurrences", query_.occurrences,
                                         "List the ids of the graphs that hold each pattern"));

    return {
        {"Patterns",
         {{"-s,--support", "COUNT|SHARE",
           "The fewest graphs that must hold a pattern: 7, 2% or 0.02",
           [this](const std::string& text) { threshold_ = Threshold::parse(text); }, true},
          number_option("--min-edges", query_.min_edges, 0, "Default: 1; 0 adds single vertices"),
          number_option("--max-edges", query_.max_edges, 0, "Default: no bound"),
          number_option("--max-vertices", query_.max_vertices, 1, "Default: no bound"),
          choice_option<Setting>("--setting", setting_, {{"database", Setting::kDatabase}},
                                 "Take even a single graph as a database")}},
        input_.group(),
        output,
        runtime_.group()};
  }

  ExitStatus run(Console& console) override {
    check_arguments();
    PatternOutput output(output_);
    RunRecords records(runtime_, console);

    const LoadedGraphs loaded = read_input(input_, parallel_of(records.options()), console);
    const double read_seconds = console.seconds();
    const GraphSet& graphs = loaded.graphs;
    if (graphs.size() == 1 && !setting_) {
      throw UsageError(
          "the input is one graph, and lode mines databases of several; to list this one's "
          "subgraphs, give --setting database -s 1");
    }
    summarize_input(loaded, input_, "database", console);
    if (query_.occurrences) warn_of_shared_names(graphs, console);
    query_.min_support = threshold_.count_of(graphs.size());
    console.note(fmt::format("Support threshold: {} of {}.", query_.min_support,
                             counted(graphs.size(), "graph")));

    if (output.writes_patterns_to_terminal()) console.hide_progress();
    Progress found;
    MiningRun run;
    {
      const Console::Activity activity(console, [&] {
        return fmt::format("mining: {}, up to {}", counted(found.patterns(), "pattern"),
                           counted(found.most_edges(), "edge"));
      });
      run = mine_database(graphs, query_, output.open_sink(graphs), found, records.options());
    }
    const std::string written_to = output.finish(found.patterns(), !run.runtime.complete);
    const MiningFigures figures{
        "database",   loaded,           query_, found, run, runtime_, records.options().threads,
        read_seconds, console.seconds()};
    records.write_trace(run.runtime.complete);
    if (records.wants_stats()) records.write_stats(to_json(figures));
    summarize(figures, written_to, console);
    return run.runtime.complete ? kComplete : signal_status(console.signal());
  }

 private:
  void check_arguments() const {
    if (query_.min_edges > query_.max_edges) {
      throw UsageError(
          fmt::format("--min-edges {} exceeds --max-edges {}; lower the one or raise the other",
                      query_.min_edges, query_.max_edges));
    }
    if (query_.min_edges > 0 && query_.max_vertices < 2) {
      throw UsageError("an edge needs two vertices; raise --max-vertices, or give --min-edges 0");
    }
    refuse_same_files({input_.path, output_.file.path, runtime_.stats_path, runtime_.trace_path});
  }

  void summarize(const MiningFigures& figures, const std::string& written_to,
                 Console& console) const {
    const std::uint64_t patterns = figures.found.patterns();
    console.note(fmt::format(
        "Found {}{} in {:.2f} s on {}; peak memory {} MiB.", counted(patterns, "pattern"),
        patterns == 0 ? "" : " of up to " + counted(figures.found.most_edges(), "edge"),
        figures.total_seconds, counted(figures.threads, "thread"),
        (peak_memory_bytes() >> 20) + 1));
    if (!figures.run.runtime.complete) {
      console.note(fmt::format(
          "Interrupted: the set in {} is partial. Each pattern in it is whole and right.",
          written_to));
    } else if (patterns == 0) {
      console.note(
          fmt::format("No patterns: {}.", why_nothing_was_found(figures.input.graphs, query_)));
    }
  }

  InputArguments input_;
  PatternOutputArguments output_;
  RuntimeArguments runtime_;
  Threshold threshold_;
  Query query_;
  std::optional<Setting> setting_;
};

}  // namespace

std::unique_ptr<Command> make_mine_command() { return std::make_unique<MineCommand>(); }

}  // namespace lode
