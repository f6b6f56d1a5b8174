#pragma once

#include "core/api/src/dispatch/miner_choice.h"
#include "core/api/src/mining/query.h"
#include "core/api/src/run/job.h"
#include "core/mining/testable_count.h"

namespace lode::internal {

// Parts the graphs as the options ask. Empty if those are not about classes. Throws UsageError,
// which lists the classes that there are.
std::optional<ClassSplit> split_classes(const GraphSet& graphs, const std::string& name,
                                        const MiningOptions& options);

ClassQuery class_query_of(const ClassSplit& split, const MiningOptions& options,
                          const MiningPlan& plan);

struct Correction {
  TestableCount::Outcome outcome;
  double level;
};

// Counts the tests in a search of its own, and narrows the query to the significant patterns. Empty
// if it was stopped. A collective.
std::optional<Correction> correct_for_tests(const MiningJob& mining, double alpha, Query& query,
                                            RunStats& stats, Job& job);

std::string note_on_correction(const Correction& correction, double alpha);

}  // namespace lode::internal
