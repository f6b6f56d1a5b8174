#include <fmt/core.h>

#include <optional>
#include <unordered_set>

#include "apps/command.h"
#include "apps/input.h"
#include "apps/mining_summary.h"
#include "apps/pattern_output.h"
#include "core/base/error.h"
#include "core/database/miner.h"
#include "core/network/miner.h"
#include "core/pattern/threshold.h"

namespace lode {
namespace {

constexpr double kLongRunSeconds = 10;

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

class MineCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"mine", "Find the frequent subgraphs of a graph database or of one network",
            "  lode mine molecules.txt -s 5% -o patterns.txt\n"
            "  lode mine sessions.txt.gz -s 30 --directed --occurrences -o patterns.jsonl\n"
            "  lode mine citations.lg -s 300 --max-edges 6"};
  }

  std::vector<OptionGroup> options() override {
    OptionGroup output = output_.group();
    output.options.push_back(
        flag_option("--occurrences", query_.occurrences,
                    "Database: list the ids of the graphs that hold each pattern"));
    return {
        {"Patterns",
         {{"-s,--support", "COUNT|SHARE",
           "Required. 7, or 2% or 0.02 of the graphs, or of a network's vertices",
           [this](const std::string& text) { threshold_ = Threshold::parse(text); }, true},
          number_option("--min-edges", query_.min_edges, 0, "Default: 1; 0 adds single vertices"),
          number_option("--max-edges", query_.max_edges, 0, "Default: no bound"),
          number_option("--max-vertices", query_.max_vertices, 1, "Default: no bound"),
          choice_option<Setting>("--setting", setting_,
                                 {{"database", Setting::kDatabase}, {"network", Setting::kNetwork}},
                                 "Default: network for one graph, database for several"),
          flag_option("--lower-bounds", query_.lower_bounds,
                      "Network: stop counting at the threshold")}},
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
    const Setting setting =
        setting_.value_or(graphs.size() == 1 ? Setting::kNetwork : Setting::kDatabase);
    summarize_input(loaded, input_, name_of(setting), console);
    check_setting(setting);
    if (query_.occurrences) warn_of_shared_names(graphs, console);
    const std::uint64_t total = support_total(graphs, setting);
    query_.min_support = threshold_.count_of(total);
    console.note(fmt::format("Support threshold: {} of {}.", query_.min_support,
                             counted_support(total, setting)));

    if (output.writes_patterns_to_terminal()) console.hide_progress();
    Progress found;
    const MiningRun run = mine(graphs, setting, output.open_sink(graphs, console.stop_token()),
                               found, records.options(), console);
    const std::string written_to = output.finish(found.patterns(), !run.runtime.complete);
    const MiningFigures figures{
        name_of(setting),          loaded,       query_,           found, run, runtime_,
        records.options().threads, read_seconds, console.seconds()};
    records.write_trace(run.runtime.complete);
    if (records.wants_stats()) records.write_stats(to_json(figures));
    summarize_mining(figures, setting, (output_.count_only ? "count in " : "set in ") + written_to,
                     console);
    return run.runtime.complete ? kComplete : signal_status(console.signal());
  }

 private:
  MiningRun mine(const GraphSet& graphs, Setting setting, PatternSink* sink, Progress& found,
                 const RuntimeOptions& runtime, Console& console) const {
    Console::Activity activity(console, [&] { return describe_progress(found, setting); });
    if (query_.max_edges == kUnbounded && query_.max_vertices == kUnbounded) {
      activity.note_after(kLongRunSeconds,
                          "Still mining. Just below some support, patterns grow without end: "
                          "--max-edges bounds them. Ctrl-C keeps what has been found.");
    }
    return setting == Setting::kDatabase ? mine_database(graphs, query_, sink, found, runtime)
                                         : mine_network(graphs, query_, sink, found, runtime);
  }

  void check_arguments() const {
    if (query_.min_edges > query_.max_edges) {
      throw UsageError(
          fmt::format("--min-edges {} exceeds --max-edges {}; lower the one or raise the other",
                      query_.min_edges, query_.max_edges));
    }
    if (query_.min_edges > 0 && query_.max_vertices < 2) {
      throw UsageError("an edge needs two vertices; raise --max-vertices, or give --min-edges 0");
    }
    refuse_same_files(input_.path, {output_.file.path, runtime_.stats_path, runtime_.trace_path});
  }

  void check_setting(Setting setting) const {
    if (setting == Setting::kNetwork && query_.occurrences) {
      throw UsageError(
          "--occurrences lists graphs, and a network is one graph; leave it out, or give --setting "
          "database");
    }
    if (setting == Setting::kDatabase && query_.lower_bounds) {
      throw UsageError(
          "--lower-bounds is for a network, and this is a database; leave it out, or give "
          "--setting network");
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
