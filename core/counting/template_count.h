#pragma once

#include "core/counting/index/pair_network.h"
#include "core/counting/query.h"
#include "core/counting/rank_turns.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

// What the counts of all the templates of a job have in common.
struct CountContext {
  const PairNetwork& network;
  const CountQuery& query;
  CountProgress& progress;
  RankTurns& ranks;
  Work exact_allowance;  // This template's part of CountTuning::exact_allowance.
};

// Counts one template exactly or by sampling, and keeps `copies` up to date, in case of a stop.
// Returns false as soon as that looks like more work than `limit`. A collective of `context.ranks`.
bool count_template(const CountContext& context, const PlainGraph& graph, Work limit,
                    Worker& worker, Copies& copies);

}  // namespace lode::internal
