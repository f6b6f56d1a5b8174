#include <fmt/format.h>
#include <lode/tools.h>

#include <algorithm>

#include "apps/cli/options/options.h"
#include "apps/cli/options/run_arguments.h"
#include "apps/cli/terminal/console.h"

namespace lode::cli {
namespace {

std::vector<unsigned> parse_worker_counts(const std::string& text) {
  std::vector<unsigned> counts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    counts.push_back(
        static_cast<unsigned>(parse_number(text.substr(start, end - start), 1, UINT32_MAX)));
    start = end + 1;
  }
  return counts;
}

constexpr std::string_view kTableRow = "{:>7}  {:>10}  {:>8}  {:>10}  {:>8}  {:>5}  {:>9}  {:>9}\n";

std::string table_row(const Simulation& run) {
  return fmt::format(kTableRow, run.workers, fmt::format("{:.4f} s", run.search_seconds),
                     fmt::format("{:.1f}x", run.search_speed_up),
                     fmt::format("{:.4f} s", run.total_seconds),
                     fmt::format("{:.1f}x", run.total_speed_up),
                     fmt::format("{:.0f}%", 100 * run.busy_share), run.tasks, run.steals);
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
    OptionGroup machine{"Simulated machine",
                        scheduling_options(options_.queue, options_.order, options_.split)};
    machine.options.insert(
        machine.options.begin(),
        {{"-t,--threads,--workers", "N,N,...",
          "Default: powers of two, up to 128 or the topology's size",
          [this](const std::string& text) { options_.workers = parse_worker_counts(text); }},
         text_option("--topology", "TEXT", options_.topology,
                     "In hwloc's synthetic notation (default: all cores equally near)")});
    return {
        {"Input", {required(text_option("TRACE", "FILE", trace_path_, "What --trace recorded"))}},
        machine,
        {"Output",
         {output_option(output_path_),
          flag_option("--json", json_, "One object a line, with each worker's figures")}}};
  }

  StopReason run(Console& console) override {
    const Run run = console.start_run(1);
    const Output output(output_path_, run);
    std::string text = json_ ? ""
                             : fmt::format(kTableRow, "workers", "mining", "speed-up", "process",
                                           "speed-up", "busy", "tasks", "steals");
    for (const Result<Simulation>& simulation : simulate(trace_path_, options_, run)) {
      text += json_ ? simulation->stats : table_row(*simulation);
    }
    output.write(text);
    output.commit();
    console.note(
        "These figures are simulated from the trace's costs. They leave out memory bandwidth, "
        "caches, NUMA distances and shared cores, so a real machine will be slower.");
    return StopReason::kNone;
  }

 private:
  std::string trace_path_;
  SimulationOptions options_;
  std::string output_path_ = "-";
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_simulate_command() { return std::make_unique<SimulateCommand>(); }

}  // namespace lode::cli
