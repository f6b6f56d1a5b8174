#include "core/database/match/match.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/api/src/data/dataset.h"
#include "core/io/fields.h"
#include "core/io/writers/features.h"
#include "core/io/writers/patterns/pattern_format.h"
#include "lode/mining.h"

namespace lode::internal {
namespace {

// In the order of match_formats().
enum class MatchFormat { kCsv, kLibsvm, kMatrixMarket, kJsonLines };

MatchFormat choose_match_format(const MatchingOptions& options, const OutputState& output) {
  check_revision(options);
  if (options.format.empty()) {
    if (output.ends_with(".jsonl") || options.embeddings > 0) return MatchFormat::kJsonLines;
    return output.ends_with(".svm .libsvm") ? MatchFormat::kLibsvm
           : output.ends_with(".mtx")       ? MatchFormat::kMatrixMarket
                                            : MatchFormat::kCsv;
  }
  const auto format =
      static_cast<MatchFormat>(choose_word("format", options.format, match_formats()));
  if (format != MatchFormat::kJsonLines && options.embeddings > 0) {
    throw UsageError(fmt::format("a matrix has no place for {}; give {}", option_name("embeddings"),
                                 option_name("format", "jsonl")));
  }
  return format;
}

MatchJob begin_matching(const DatasetState& patterns, const DatasetState& graphs,
                        const MatchingOptions& options, Job& job) {
  job.run().protect_inputs(patterns.files());
  job.run().protect_inputs(graphs.files());
  const GraphSet& wanted = patterns.whole().graphs;
  const GraphSet& present = graphs.whole().graphs;
  if (wanted.directed != present.directed) {
    throw UsageError(
        "only one of the patterns and the graphs is directed; read both with the same " +
        option_name("directed"));
  }
  if (patterns.info().self_loops > 0) {
    job.warn(
        fmt::format("the patterns have self-loops, which were dropped; to match them too, give {}",
                    option_name("self_loops", "keep")));
  }
  if (options.warns_of_absent_labels) {
    warn_of_absent_labels(wanted.vertex_labels, present.vertex_labels, "vertex", job);
    warn_of_absent_labels(wanted.edge_labels, present.edge_labels, "edge", job);
  }
  const PatternFacts* const facts = patterns.whole().facts_of(0);
  if (facts != nullptr && facts->whole_rings && !options.whole_rings) {
    job.warn(fmt::format("the patterns were mined with {}; for the same supports, give it here too",
                         option_name("whole_rings")));
  }
  job.enter(Job::Stage::kMatching);
  return {wanted, patterns.name(),    present, job.runtime(), options.embeddings, options.counts,
          {},     options.whole_rings};
}

Result<MatchingResult> deliver_matches(const MatchJob& matching,
                                       const std::function<void(const lode::Match&)>& on_match,
                                       const Job& job) {
  const Parallel parallel = job.parallel();
  const auto deliver = [&](GraphId pattern, const Match& found) {
    const std::size_t vertices = matching.patterns.graph(pattern).labels.size();
    std::span<const std::uint32_t> records = found.embeddings;
    for (std::size_t i = 0; on_match && i < found.graphs.size(); ++i) {
      const GraphId graph = found.graphs[i];
      lode::Match match{pattern, graph, {}, found.copies.empty() ? 0 : found.copies[i]};
      for (; !records.empty() && records[0] == graph; records = records.subspan(vertices + 1)) {
        const std::span<const VertexId> images = records.subspan(1, vertices);
        match.embeddings.push_back({graph, {images.begin(), images.end()}});
      }
      parallel.check_stop();
      call_user(on_match, match);
    }
  };
  return std::make_shared<MatchingResult>(MatchingResult{match_by_pattern(matching, deliver)});
}

std::vector<std::uint64_t> write_match_lines(MatchJob matching, Output& output) {
  matching.most_embeddings = std::max(1U, matching.most_embeddings);
  const PatternSyntax syntax(PatternFormat::kJsonLines, matching.graphs);
  TextBuffer text;
  return match_by_pattern(matching, [&](GraphId id, const Match& match) {
    text << R"({"pattern":)" << to_json_string(matching.patterns.name(id)) << R"(,"support":)"
         << match.graphs.size();
    syntax.append_graphs(match.graphs, text);
    if (matching.counts_copies) {
      text << fmt::format(R"(,"counts":[{}])", fmt::join(match.copies, ","));
    }
    syntax.append_embeddings(match.embeddings, matching.patterns.graph(id).labels.size(), text);
    output.write((text << "}\n").view());
    text.truncate(0);
  });
}

std::vector<std::uint64_t> write_matches(MatchFormat format, const MatchJob& matching,
                                         Output& output, const Job& job) {
  if (format == MatchFormat::kJsonLines) return write_match_lines(matching, output);
  constexpr std::array kWriters{feature_table_writer, libsvm_writer, feature_matrix_writer};
  const std::unique_ptr<FeatureWriter> writer =
      kWriters[static_cast<std::size_t>(format)](matching.graphs, matching.patterns, output);
  std::vector<std::uint64_t> supports =
      match_by_graph(matching, [&](const FeatureRows& rows) { writer->add(rows); });
  writer->finish();
  if (format != MatchFormat::kLibsvm) return supports;
  std::vector<std::string> targets;
  for (const std::string_view name : libsvm_targets(matching.graphs)) {
    targets.push_back(fmt::format("{} for {}", targets.size(), quoted_excerpt(name)));
  }
  if (!targets.empty()) job.note(fmt::format("The targets are {}.", fmt::join(targets, ", ")));
  return supports;
}

Result<MatchingResult> match_to_file(const DatasetState& patterns, const DatasetState& graphs,
                                     const MatchingOptions& options, OutputState& output,
                                     Job& job) {
  const MatchFormat format = choose_match_format(options, output);
  OutputFile& file = output.claim();
  patterns.protect_from(output);
  graphs.protect_from(output);
  if (!job.run().is_root()) {
    return deliver_matches(begin_matching(patterns, graphs, {}, job), {}, job);
  }
  if (format == MatchFormat::kJsonLines) graphs.require_vertex_ids();
  auto result = std::make_shared<MatchingResult>(MatchingResult{
      write_matches(format, begin_matching(patterns, graphs, options, job), file, job)});
  output.commit();
  return result;
}

}  // namespace
}  // namespace lode::internal

namespace lode {

using internal::Access;

std::vector<std::string> match_formats() { return {"csv", "libsvm", "mtx", "jsonl"}; }

void prepare(ReadOptions& reading, const MatchingOptions& options, const Output& output) {
  internal::with_public_errors([&] {
    const internal::MatchFormat format =
        internal::choose_match_format(options, *Access::state(output));
    if (format == internal::MatchFormat::kJsonLines) reading.vertex_ids = true;
  });
}

Result<MatchingResult> match(const Dataset& patterns, const Dataset& graphs,
                             const MatchingOptions& options,
                             const std::function<void(const Match&)>& on_match, const Run& run) {
  return internal::run_job(run, [&](internal::Job& job) {
    internal::check_revision(options);
    return internal::deliver_matches(
        internal::begin_matching(*Access::state(patterns), *Access::state(graphs), options, job),
        on_match, job);
  });
}

Result<MatchingResult> match(const Dataset& patterns, const Dataset& graphs,
                             const MatchingOptions& options, const Output& output, const Run& run) {
  return internal::run_job(run, [&](internal::Job& job) {
    return internal::match_to_file(*Access::state(patterns), *Access::state(graphs), options,
                                   *Access::state(output), job);
  });
}

}  // namespace lode
