#include <fmt/core.h>

#include <optional>
#include <unordered_set>

#include "apps/command.h"
#include "apps/input.h"
#include "apps/mining_summary.h"
#include "apps/pattern_output.h"
#include "core/base/error.h"
#include "core/cluster/miners.h"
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
            "  lode mine citations.lg -s 300 --max-edges 6\n"
            "  mpiexec -n 64 lode mine huge.lg -s 0.7% -t 16 --checkpoint saved -o out.txt"};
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
        limits_.group(),
        runtime_.group(),
        spread_.group()};
  }

  bool spreads() const override { return true; }

  Outcome run(Console& console, Ranks& ranks) override {
    check_arguments();
    std::optional<PatternOutput> output;
    if (ranks.is_root()) output.emplace(output_);
    const LimitWatch watch(limits_, console, ranks);
    RunRecords records(runtime_, console, ranks, watch);
    Ledger ledger(ranks.cluster());
    const Spread spread{ranks.cluster(), spread_.options(), ledger};

    const Share share = read_share(input_, setting_, spread_, spread, records.options(), console,
                                   watch.memory_bytes());
    const double read_seconds = console.seconds();
    const GraphSet& graphs = share.loaded.graphs;
    check_setting(share.setting);
    if (query_.occurrences && output) warn_of_shared_names(graphs, console);

    const std::uint64_t total = support_total(share.loaded, share.setting);
    query_.min_support = threshold_.count_of(total);
    console.note(fmt::format("Support threshold: {} of {}.", query_.min_support,
                             counted_support(total, share.setting)));

    if (output && output->writes_patterns_to_terminal()) console.hide_progress();
    PatternSink* const sink = output ? output->open_sink(graphs, console.stop_token()) : nullptr;
    Progress found;
    const MiningRun run = mine({share, query_, sink, found, records.options(), spread}, console);
    const bool is_whole = run.runtime.complete;
    // Another rank has failed, so nothing may look like a result.
    if (!is_whole && console.stop_reason().value_or(Ending{}).is_error) return Outcome::kPartial;

    ClusterFigures cluster = is_whole ? total_of(share, spread) : ClusterFigures();
    if (!output) return Outcome::kWhole;
    const std::string written_to = output->finish(found.patterns(), is_whole, console);
    const RunFigures figures{share,
                             run,
                             runtime_,
                             records.options().threads,
                             read_seconds,
                             console.seconds(),
                             spread.cluster.size(),
                             std::move(cluster)};
    records.write_trace(is_whole);
    if (records.wants_stats()) records.write_stats(to_json(figures, query_, found));
    summarize_mining(figures, query_, found,
                     (output_.count_only ? "count in " : "set in ") + written_to, console);
    return is_whole ? Outcome::kWhole : Outcome::kPartial;
  }

 private:
  MiningRun mine(const SpreadJob& job, Console& console) const {
    Console::Activity activity(console,
                               [&] { return describe_progress(job.progress, job.share.setting); });
    if (query_.max_edges == kUnbounded && query_.max_vertices == kUnbounded) {
      activity.note_after(kLongRunSeconds,
                          "Still mining. Just below some support, patterns grow without end: "
                          "--max-edges bounds them. Ctrl-C keeps what has been found.");
    }
    return mine_share(job);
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
    input_.refuse_overwriting({output_.file.path, runtime_.stats_path, runtime_.trace_path});
    refuse_same_files(spread_.options().partition_path, {output_.file.path, runtime_.stats_path});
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
  LimitArguments limits_;
  RuntimeArguments runtime_;
  SpreadArguments spread_;
  Threshold threshold_;
  Query query_;
  std::optional<Setting> setting_;
};

}  // namespace

std::unique_ptr<Command> make_mine_command() { return std::make_unique<MineCommand>(); }

}  // namespace lode
