#pragma once

#include "core/base/error.h"
#include "core/base/stopwatch.h"
#include "core/mining/reporter.h"
#include "core/mining/run.h"

namespace lode::internal {

// Runs the phases of every miner. `build_index()` returns the index that the other two take.
// `report_vertices` reports the single vertices and `search` finds the patterns with edges, each
// only if the query wants them.
template <class BuildIndex, class ReportVertices, class Search>
RunStats run_miner(const Query& query, Reporter& reporter, const BuildIndex& build_index,
                   const ReportVertices& report_vertices, const Search& search) {
  if (query.min_support == 0) throw UsageError("the support is zero; give at least 1");
  RunStats run;
  try {
    const Stopwatch indexing;
    auto index = build_index();
    run.index_seconds = indexing.seconds();
    const Stopwatch searching;
    if (query.min_edges == 0 && query.max_vertices > 0) report_vertices(index);
    if (query.max_edges > 0) run.runtime = search(index);
    reporter.flush();
    run.search_seconds = searching.seconds();
  } catch (const Stopped&) {
    run.runtime.complete = false;
  } catch (const Cancelled&) {
    run.runtime.complete = false;
  }
  return run;
}

}  // namespace lode::internal
