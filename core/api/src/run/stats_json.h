// A run's figures, as docs/formats.md describes them.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "core/api/src/data/dataset.h"
#include "core/api/src/run/job.h"
#include "core/mining/run.h"
#include "lode/tools.h"

namespace lode::internal {

struct JobStats {
  const DatasetState& dataset;
  Setting setting;
  const RunStats& search;
  StopCause stop_cause;  // Empty after a complete run.
  ClusterStats cluster;  // Empty for one process, and after a stop.
};

// `results` holds the keys that only this kind of job has.
Result<RunSummary> summarize_run(const Job& job, const JobStats& stats,
                                 const nlohmann::ordered_json& results);

std::string to_json_line(const lode::Simulation& simulation, const SchedulerStats& searches,
                         const SchedulingNames& scheduling);

}  // namespace lode::internal
