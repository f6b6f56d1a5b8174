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

std::vector<Match> find_matches(const DatasetState& patterns, const DatasetState& graphs,
                                std::uint32_t embeddings, Job& job) {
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
  warn_of_absent_labels(wanted.vertex_labels, present.vertex_labels, "vertex", job);
  warn_of_absent_labels(wanted.edge_labels, present.edge_labels, "edge", job);
  job.enter(Job::Stage::kMatching);
  return match_patterns(wanted, patterns.name(), present, embeddings, job.runtime());
}

Result<MatchingResult> summarize_matches(const std::vector<Match>& matches) {
  auto result = std::make_shared<MatchingResult>();
  for (const Match& match : matches) result->supports.push_back(match.graphs.size());
  return result;
}

void deliver_matches(const std::vector<Match>& matches, const GraphSet& patterns,
                     const std::function<void(const lode::Match&)>& on_match, const Job& job) {
  const Parallel parallel = job.parallel();
  for (GraphId pattern = 0; pattern < matches.size(); ++pattern) {
    const std::size_t vertices = patterns.graph(pattern).labels.size();
    std::span<const std::uint32_t> records = matches[pattern].embeddings;
    for (const GraphId graph : matches[pattern].graphs) {
      lode::Match match{pattern, graph, {}};
      for (; !records.empty() && records[0] == graph; records = records.subspan(vertices + 1)) {
        const std::span<const VertexId> images = records.subspan(1, vertices);
        match.embeddings.push_back({graph, {images.begin(), images.end()}});
      }
      parallel.check_stop();
      call_user(on_match, match);
    }
  }
}

void write_match_lines(const std::vector<Match>& matches, const GraphSet& patterns,
                       const GraphSet& graphs, Output& output) {
  const PatternSyntax syntax(PatternFormat::kJsonLines, graphs);
  TextBuffer text;
  for (GraphId id = 0; id < patterns.size(); ++id) {
    text << R"({"pattern":)" << to_json_string(patterns.name(id)) << R"(,"support":)"
         << matches[id].graphs.size();
    syntax.append_graphs(matches[id].graphs, text);
    syntax.append_embeddings(matches[id].embeddings, patterns.graph(id).labels.size(), text);
    output.write((text << "}\n").view());
    text.truncate(0);
  }
}

void write_matches(MatchFormat format, const std::vector<Match>& matches, const GraphSet& patterns,
                   const GraphSet& graphs, Output& output, const Job& job) {
  if (format == MatchFormat::kJsonLines) {
    return write_match_lines(matches, patterns, graphs, output);
  }
  Features features{graphs, patterns, std::vector<std::vector<GraphId>>(graphs.size())};
  for (GraphId id = 0; id < patterns.size(); ++id) {
    for (const GraphId graph : matches[id].graphs) features.rows[graph].push_back(id);
  }
  if (format == MatchFormat::kCsv) return write_feature_table(features, output);
  if (format == MatchFormat::kMatrixMarket) return write_feature_matrix(features, output);
  std::vector<std::string> targets;
  for (const std::string_view name : write_libsvm(features, output)) {
    targets.push_back(fmt::format("{} for {}", targets.size(), quoted_excerpt(name)));
  }
  if (!targets.empty()) job.note(fmt::format("The targets are {}.", fmt::join(targets, ", ")));
}

Result<MatchingResult> match_to_file(const DatasetState& patterns, const DatasetState& graphs,
                                     const MatchingOptions& options, OutputState& output,
                                     Job& job) {
  const MatchFormat format = choose_match_format(options, output);
  OutputFile& file = output.claim();
  patterns.protect_from(output);
  graphs.protect_from(output);
  const bool lists_embeddings = format == MatchFormat::kJsonLines && job.run().is_root();
  if (lists_embeddings) graphs.require_vertex_ids();
  const std::vector<Match> matches =
      find_matches(patterns, graphs, lists_embeddings ? std::max(1U, options.embeddings) : 0, job);
  if (job.run().is_root()) {
    job.enter(Job::Stage::kWriting);
    write_matches(format, matches, patterns.whole().graphs, graphs.whole().graphs, file, job);
    output.commit();
  }
  return summarize_matches(matches);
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
    const auto matches = internal::find_matches(*Access::state(patterns), *Access::state(graphs),
                                                options.embeddings, job);
    if (on_match) {
      internal::deliver_matches(matches, Access::state(patterns)->whole().graphs, on_match, job);
    }
    return internal::summarize_matches(matches);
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
