#include "core/io/report/report.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/api/src/data/dataset.h"
#include "core/api/src/mining/folding.h"
#include "core/io/writers/writers.h"
#include "lode/mining.h"

namespace lode::internal {
namespace {

// In the order of report_formats().
enum class ReportFormat { kHtml, kDot, kGraphMl };

ReportFormat choose_report_format(const ReportOptions& options, const OutputState& output) {
  if (!options.format.empty()) {
    return static_cast<ReportFormat>(choose_word("format", options.format, report_formats()));
  }
  return output.ends_with(".dot .gv")        ? ReportFormat::kDot
         : output.ends_with(".graphml .xml") ? ReportFormat::kGraphMl
                                             : ReportFormat::kHtml;
}

void write_page(const DatasetState& dataset, std::size_t count, const ReportOptions& options,
                OutputState& output, const Job& job) {
  const LoadedGraphs& patterns = dataset.whole();
  std::vector<ReportedPattern> chosen = choose_reported(patterns, count);
  const GraphSet* graphs = nullptr;
  if (options.graphs) {
    const DatasetState& input = *Access::state(*options.graphs);
    input.protect_from(output);
    graphs = &input.whole().graphs;
    if (graphs->directed != patterns.graphs.directed) {
      throw UsageError(
          "only one of the patterns and the graphs is directed; read both with the same " +
          option_name("directed"));
    }
    warn_of_absent_labels(patterns.graphs.vertex_labels, graphs->vertex_labels, "vertex", job);
    warn_of_absent_labels(patterns.graphs.edge_labels, graphs->edge_labels, "edge", job);
    if (graphs->size() > 1) {
      fold_by_graphs(patterns, dataset.name(), *graphs, job.runtime(), chosen);
    } else {
      job.warn(input.name() + " is one graph, and a report shows only the graphs of a database");
    }
  } else if (patterns.facts_of(0) != nullptr && patterns.facts_of(0)->log10_p) {
    fold_by_parts(patterns, dataset.name(), job.runtime(), chosen);
  }
  write_report(patterns, dataset.name(), chosen, graphs, output.claim(), job.parallel());
}

std::uint64_t report_patterns(const DatasetState& dataset, const ReportOptions& options,
                              OutputState& output, Job& job) {
  check_revision(options);
  check_range("max_patterns", options.max_patterns, 1, UINT64_MAX);
  const ReportFormat format = choose_report_format(options, output);
  const LoadedGraphs& patterns = dataset.whole();
  dataset.protect_from(output);
  if (!job.run().is_root()) return 0;
  if (patterns.repeated_edges > 0 && !patterns.graphs.directed) {
    job.warn(fmt::format(
        "some patterns have an edge each way; if they were mined with {}, give it here too",
        option_name("directed")));
  }
  std::uint64_t written = patterns.graph_count;
  if (format == ReportFormat::kHtml) {
    job.enter(Job::Stage::kDrawing);
    written = std::min(written, options.max_patterns);
    write_page(dataset, written, options, output, job);
  } else {
    if (options.graphs) {
      throw UsageError("only a page can show the graphs that were mined; leave them out, or give " +
                       option_name("format", "html"));
    }
    dataset.require_vertex_ids();
    job.enter(Job::Stage::kWriting);
    (format == ReportFormat::kDot ? write_dot : write_graphml)(patterns, output.claim());
  }
  output.commit();
  return written;
}

}  // namespace
}  // namespace lode::internal

namespace lode {

std::vector<std::string> report_formats() { return {"html", "dot", "graphml"}; }

std::uint64_t report(const Dataset& patterns, const ReportOptions& options, const Output& output,
                     const Run& run) {
  using internal::Access;
  return internal::run_job(run, [&](internal::Job& job) {
    return internal::report_patterns(*Access::state(patterns), options, *Access::state(output),
                                     job);
  });
}

}  // namespace lode
