#include <fmt/core.h>

#include <optional>

#include "apps/cli/command.h"
#include "apps/cli/terminal/figures.h"
#include "core/base/error.h"
#include "core/io/streams/text_source.h"
#include "runtime/scheduler/task.h"
#include "runtime/simulation/trace_text.h"

namespace lode::internal {
namespace {

constexpr unsigned kMostWorkers = 4096;

Trace read_trace(const std::string& path, const std::stop_token& stop) {
  TextSource source(open_file(path, stop), "");
  TraceParser parser;
  std::uint64_t line = 0;
  try {
    for (TextBlock block; source.next(block);) {
      for (std::string_view rest = block.text; !rest.empty();
           rest.remove_prefix(rest.find('\n') + 1)) {
        ++line;
        parser.add_line(rest.substr(0, rest.find('\n')));
      }
    }
    return std::move(parser).finish();
  } catch (const TraceError& error) {
    throw InputError(source.name(), std::max<std::uint64_t>(line, 1), error.what());
  }
}

std::vector<unsigned> parse_worker_counts(const std::string& text) {
  std::vector<unsigned> counts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    counts.push_back(
        static_cast<unsigned>(parse_number(text.substr(start, end - start), 1, kMostWorkers)));
    start = end + 1;
  }
  return counts;
}

constexpr std::string_view kTableRow = "{:>7}  {:>10}  {:>8}  {:>10}  {:>8}  {:>5}  {:>9}  {:>9}\n";

std::string table_row(const SimulationFigures& figures) {
  const SchedulerStats& run = figures.result.searches;
  WorkerStats total;
  for (const WorkerStats& worker : run.workers) total.add(worker);
  const double busy = SimulationFigures::ratio(total.busy, run.wall * run.workers.size());
  return fmt::format(kTableRow, run.workers.size(), fmt::format("{:.4f} s", to_seconds(run.wall)),
                     fmt::format("{:.1f}x", figures.mining_speed_up()),
                     fmt::format("{:.4f} s", to_seconds(figures.result.whole_process)),
                     fmt::format("{:.1f}x", figures.whole_speed_up()),
                     fmt::format("{:.0f}%", 100 * busy), total.tasks, total.steals);
}

class SimulateCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"simulate", "Replay a traced run on any number of workers, in virtual time",
            "  lode mine molecules.txt -s 2% -t 1 -o /dev/null --trace run.trace\n"
            "  lode simulate run.trace --workers 1,8,64\n"
            "  lode simulate run.trace --topology 'pack:2 l3:4 core:8 pu:1' --queue hierarchical"};
  }

  std::vector<OptionGroup> options() override {
    Option trace = text_option("TRACE", "FILE", trace_path_, "What --trace recorded");
    trace.required = true;
    OptionGroup machine{"Simulated machine", scheduling_.options()};
    machine.options.insert(
        machine.options.begin(),
        {{"-t,--threads,--workers", "N,N,...",
          "Default: powers of two, up to 128 or the topology's size",
          [this](const std::string& text) { workers_ = parse_worker_counts(text); }},
         {"--topology", "TEXT", "In hwloc's synthetic notation (default: all cores equally near)",
          [this](const std::string& text) { set_topology(text); }}});
    return {{"Input", {trace}},
            machine,
            {"Output",
             {output_.option(),
              flag_option("--json", json_, "One object a line, with each worker's figures")}}};
  }

  Outcome run(Console& console, Ranks& /*ranks*/) override {
    check_arguments();
    OutputFile output(output_.path);
    const std::stop_token stop = console.stop_token();
    std::string text = json_ ? ""
                             : fmt::format(kTableRow, "workers", "mining", "speed-up", "process",
                                           "speed-up", "busy", "tasks", "steals");
    try {
      const Console::Activity activity(console, [] { return "simulating"; });
      const Trace trace = read_trace(trace_path_, stop);
      const Simulation serial = simulate(trace, {}, Neighbourhoods::flat(1), stop);
      for (const unsigned workers : worker_counts()) {
        const Neighbourhoods nearness =
            topology_ ? topology_->neighbourhoods(workers) : Neighbourhoods::flat(workers);
        const Simulation result = simulate(trace, scheduling_.scheduling, nearness, stop);
        const SimulationFigures figures{result, serial, scheduling_};
        text += json_ ? to_json(figures) : table_row(figures);
      }
    } catch (const Cancelled&) {
      throw Stopped();
    }
    output.write(text);
    output.commit();
    console.note(
        "These figures are simulated from the trace's costs. They leave out memory bandwidth, "
        "caches, NUMA distances and shared cores, so a real machine will be slower.");
    return Outcome::kWhole;
  }

 private:
  void set_topology(const std::string& text) {
    try {
      topology_ = Topology::synthetic(text);
    } catch (const std::invalid_argument& error) {
      throw UsageError(error.what());
    }
  }

  std::vector<unsigned> worker_counts() const {
    if (!workers_.empty()) return workers_;
    const unsigned most = topology_ ? std::min(topology_->hardware_threads(), kMostWorkers) : 128;
    std::vector<unsigned> counts;
    for (unsigned count = 1; count < most; count *= 2) counts.push_back(count);
    counts.push_back(most);
    return counts;
  }

  void check_arguments() const {
    refuse_same_files(trace_path_, {output_.path});
    if (scheduling_.scheduling.queue == QueueModel::kTbb) {
      throw UsageError("oneTBB's scheduler runs only on real threads; simulate another --queue");
    }
    for (const unsigned workers : workers_) {
      if (!topology_ || workers <= topology_->hardware_threads()) continue;
      throw UsageError(fmt::format(
          "{} workers exceed the topology's {} hardware threads; give fewer, or a larger topology",
          workers, topology_->hardware_threads()));
    }
  }

  std::string trace_path_;
  std::vector<unsigned> workers_;
  std::optional<Topology> topology_;
  SchedulingArguments scheduling_;
  OutputArgument output_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_simulate_command() { return std::make_unique<SimulateCommand>(); }

}  // namespace lode::internal
