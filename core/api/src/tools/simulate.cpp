#include <fmt/format.h>

#include <algorithm>

#include "core/api/src/run/stats_json.h"
#include "core/io/streams/line_reader.h"
#include "runtime/simulation/simulator.h"
#include "runtime/simulation/trace_text.h"

namespace lode::internal {
namespace {

Trace read_trace(const std::string& path, const std::stop_token& stop) {
  TextSource source(open_file(path, stop), "");
  LineReader lines(source);
  TraceParser parser;
  try {
    while (lines.next()) parser.add_line(lines.text());
    return std::move(parser).finish();
  } catch (const TraceError& error) {
    lines.refuse(error.what());
  }
}

std::optional<Topology> parse_topology(const std::string& text) try {
  if (text.empty()) return std::nullopt;
  return Topology::synthetic(text);
} catch (const std::invalid_argument& error) {
  refuse_option("topology", error.what());
}

std::vector<unsigned> worker_counts(const SimulationOptions& options,
                                    const std::optional<Topology>& topology) {
  for (const unsigned workers : options.workers) {
    check_range("workers", workers, 1, kMostWorkers);
    if (!topology || workers <= topology->hardware_threads()) continue;
    throw UsageError(fmt::format(
        "{} workers exceed the topology's {} hardware threads; give fewer, or a larger topology",
        workers, topology->hardware_threads()));
  }
  if (!options.workers.empty()) return options.workers;
  const unsigned most = topology ? std::min(topology->hardware_threads(), kMostWorkers) : 128;
  std::vector<unsigned> counts;
  for (unsigned count = 1; count < most; count *= 2) counts.push_back(count);
  counts.push_back(most);
  return counts;
}

Result<lode::Simulation> compare_with_serial(const Simulation& result, const Simulation& serial,
                                             const SchedulingNames& names) {
  const auto ratio = [](Nanoseconds a, Nanoseconds b) {
    return b == 0 ? 1 : to_seconds(a) / to_seconds(b);
  };
  const SchedulerStats& searches = result.searches;
  WorkerStats total;
  for (const WorkerStats& worker : searches.workers) total.add(worker);
  auto simulation = std::make_shared<lode::Simulation>(
      lode::Simulation{.workers = static_cast<unsigned>(searches.workers.size()),
                       .search_seconds = to_seconds(searches.wall),
                       .search_speed_up = ratio(serial.searches.wall, searches.wall),
                       .total_seconds = to_seconds(result.whole_process),
                       .total_speed_up = ratio(serial.whole_process, result.whole_process),
                       .busy_share = ratio(total.busy, searches.wall * searches.workers.size()),
                       .tasks = total.tasks,
                       .steals = total.steals});
  simulation->stats = to_json_line(*simulation, searches, names);
  return simulation;
}

std::vector<Result<lode::Simulation>> simulate_file(const std::string& path,
                                                    const SimulationOptions& options, Job& job) {
  check_revision(options);
  const SchedulingNames names{options.queue, options.order, options.split};
  const Scheduling scheduling = names.parse();
  if (scheduling.queue == QueueModel::kTbb) {
    throw UsageError("oneTBB's scheduler runs only on real threads; simulate another " +
                     option_name("queue"));
  }
  const std::optional<Topology> topology = parse_topology(options.topology);
  const std::vector<unsigned> counts = worker_counts(options, topology);
  job.run().protect_input(path);

  job.enter(Job::Stage::kSimulating);
  const std::stop_token& stop = job.runtime().stop;
  const Trace trace = read_trace(path, stop);
  const Simulation serial = simulate(trace, {}, Neighbourhoods::flat(1), stop);
  std::vector<Result<lode::Simulation>> results;
  for (const unsigned workers : counts) {
    const Neighbourhoods nearness =
        topology ? topology->neighbourhoods(workers) : Neighbourhoods::flat(workers);
    results.push_back(
        compare_with_serial(simulate(trace, scheduling, nearness, stop), serial, names));
  }
  return results;
}

}  // namespace
}  // namespace lode::internal

std::vector<lode::Result<lode::Simulation>> lode::simulate(const std::string& trace,
                                                           const SimulationOptions& options,
                                                           const Run& run) {
  return internal::run_job(
      run, [&](internal::Job& job) { return internal::simulate_file(trace, options, job); });
}
