#include <fmt/core.h>

#include <optional>
#include <unordered_set>

#include "apps/cli/command.h"
#include "apps/cli/options/pattern_output.h"
#include "apps/cli/options/query_arguments.h"
#include "apps/cli/terminal/input.h"
#include "apps/cli/terminal/mining_summary.h"
#include "core/base/error.h"
#include "core/cluster/miners.h"

namespace lode::internal {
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
            "  lode mine molecules.smi --top 100 --closed -o patterns.jsonl\n"
            "  lode mine clicks.csv.gz -s 30 --directed --occurrences -o patterns.jsonl\n"
            "  lode mine citations.lg -s 300 --max-edges 6\n"
            "  mpiexec -n 64 lode mine huge.lg -s 0.7% -t 16 --checkpoint saved -o out.txt"};
  }

  std::vector<OptionGroup> options() override {
    OptionGroup output = output_.group();
    output.options.push_back(
        flag_option("--occurrences", wanted_.query.occurrences,
                    "Database: list the ids of the graphs that hold each pattern"));
    output.options.push_back(number_option("--embeddings", wanted_.query.embeddings, 1,
                                           "List up to N a pattern, or in a database N a graph"));
    OptionGroup limits = limits_.group();
    limits.options.push_back(
        number_option("--max-patterns", most_patterns_, 1, "Stop in order after so many"));
    return {wanted_.group(), input_.group(), output, limits, runtime_.group(), spread_.group()};
  }

  bool spreads() const override { return true; }

  Outcome run(Console& console, Ranks& ranks) override {
    check_arguments();
    std::optional<PatternOutput> output;
    if (ranks.is_root()) output.emplace(output_);
    const LimitWatch watch(limits_, console, ranks);
    RunRecords records(runtime_, console, ranks, watch);
    PhaseStats phase_stats(ranks.cluster());
    const DistributedContext spread{ranks.cluster(), spread_.options(), phase_stats};

    input_.options.graph.keeps_vertex_names = wanted_.query.embeddings > 0 && ranks.is_root();
    const LocalInput share = read_share(input_, wanted_.setting, spread_, spread, records.options(),
                                        console, watch.memory_bytes());
    const double read_seconds = console.seconds();
    const GraphSet& graphs = share.loaded.graphs;
    wanted_.check(share.setting);
    if (wanted_.query.occurrences && output) warn_of_shared_names(graphs, console);
    Progress found;
    const Query query =
        settle_query({share, wanted_.query, nullptr, found, records.options(), spread}, console);

    if (output && output->writes_patterns_to_terminal()) console.hide_progress();
    PatternSink* const sink =
        output ? output->open_sink(graphs, wanted_.query.occurrences, console.stop_token())
               : nullptr;
    if (output && most_patterns_ > 0) {
      found.limit_patterns(most_patterns_, [&] {
        console.stop({kLimitReached, "Reached --max-patterns"});
      });
    }
    RunStats run = mine({share, query, sink, found, records.options(), spread}, console);
    const bool is_whole = run.runtime.complete = run.runtime.complete && !found.is_over_limit();
    // Another rank has failed, so nothing may look like a result.
    if (!is_whole && console.stop_reason().value_or(Ending{}).is_error) return Outcome::kPartial;

    ClusterStats cluster = is_whole ? total_of(share, spread) : ClusterStats();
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
    if (records.wants_stats()) records.write_stats(to_json(figures, query, found));
    summarize_mining(figures, query, found,
                     (output_.count_only ? "count in " : "set in ") + written_to, console);
    return is_whole ? Outcome::kWhole : Outcome::kPartial;
  }

 private:
  Query settle_query(const DistributedJob& job, Console& console) const {
    const LocalInput& share = job.input;
    const std::uint64_t total = support_total(share.loaded, share.setting);
    Query query = job.query;
    query.min_support = wanted_.threshold ? wanted_.threshold->count_of(total) : 1;
    if (wanted_.top > 0) {
      const Console::Activity activity(console, [] { return "finding the highest supports"; });
      query = narrow_to_top({share, query, nullptr, job.progress, job.runtime, job.distributed},
                            wanted_.top);
    }
    console.note(fmt::format("Support threshold: {} of {}.", query.min_support,
                             counted_support(total, share.setting)));
    query.occurrences =
        query.occurrences || (share.setting == Setting::kDatabase &&
                              !share.loaded.graphs.class_of.empty() && output_.shows_classes());
    return query;
  }

  static RunStats mine(const DistributedJob& job, Console& console) {
    Console::Activity activity(console,
                               [&] { return describe_progress(job.progress, job.input.setting); });
    if (job.query.max_edges == kUnbounded && job.query.max_vertices == kUnbounded) {
      activity.note_after(kLongRunSeconds,
                          "Still mining. Just below some support, patterns grow without end: "
                          "--max-edges bounds them. Ctrl-C keeps what has been found.");
    }
    return mine_distributed(job);
  }

  void check_arguments() const {
    wanted_.check();
    input_.refuse_overwriting({output_.file.path, runtime_.stats_path, runtime_.trace_path});
    refuse_same_files(spread_.options().partition_path, {output_.file.path, runtime_.stats_path});
  }

  InputArguments input_;
  PatternOutputArguments output_;
  LimitArguments limits_;
  RuntimeArguments runtime_;
  SpreadArguments spread_;
  QueryArguments wanted_;
  std::uint64_t most_patterns_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_mine_command() { return std::make_unique<MineCommand>(); }

}  // namespace lode::internal
