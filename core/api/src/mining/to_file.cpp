#include <fmt/format.h>

#include <unordered_set>

#include "core/api/src/mining/destination.h"
#include "core/cluster/output/shared_writer.h"
#include "core/io/writers/patterns/pattern_writer.h"
#include "core/io/writers/patterns/sorted_writer.h"

namespace lode::internal {
namespace {

void warn_of_shared_ids(const GraphSet& graphs, const Job& job) {
  std::unordered_set<std::string_view> ids;
  for (GraphId graph = 0; graph < graphs.size(); ++graph) {
    if (ids.insert(graphs.name(graph)).second) continue;
    job.warn(fmt::format("several graphs have the id {}, so the occurrences cannot tell them apart",
                         quoted_excerpt(graphs.name(graph))));
    return;
  }
}

class FileDestination : public Destination {
 public:
  FileDestination(OutputState& output, const MiningOptions& options, const Job& job)
      : output_(output),
        file_(output.claim()),
        options_(options),
        job_(job),
        format_(MiningPlan(options).format.value_or(
            output.ends_with(".jsonl") ? PatternFormat::kJsonLines : PatternFormat::kGspan)) {}

  std::string form() const override { return std::to_string(static_cast<int>(format_)); }

  bool shows_classes() const override {
    return !options_.count_only && format_ != PatternFormat::kGspan;
  }

  bool share(const GraphSet& graphs, Cluster& cluster) override {
    if (options_.count_only || options_.sorted) return options_.count_only;
    std::optional<SharedFile> file =
        SharedFile::open(cluster.is_root() ? &file_ : nullptr, cluster);
    if (!file) return false;
    syntax_.emplace(format_, graphs, details());
    if (format_ == PatternFormat::kCsv && cluster.is_root()) file_.write(syntax_->header());
    sharing_.emplace(std::move(*file), *syntax_, cluster, job_.runtime());
    return true;
  }

  PatternSink* open_sink(const GraphSet& graphs) override {
    if (options_.occurrences && job_.run().is_root()) warn_of_shared_ids(graphs, job_);
    if (options_.count_only) return nullptr;
    if (!sharing_) syntax_.emplace(format_, graphs, details());
    if (format_ == PatternFormat::kCsv && !sharing_) file_.write(syntax_->header());
    if (sharing_) return &*sharing_;
    file_.give_up_on_stop(job_.run().stop_token(), syntax_->record_end());
    if (options_.sorted) return &sorting_.emplace(*syntax_, job_.parallel());
    return &streaming_.emplace(*syntax_, file_);
  }

  void finish(std::uint64_t patterns, StopReason reason) override {
    if (sharing_) sharing_->finish(reason == StopReason::kNone);
    if (!job_.run().is_root()) return;
    if (options_.count_only) file_.write(std::to_string(patterns) + "\n");
    if (sorting_) sorting_->write_to(file_);
    output_.commit(reason);
  }

  std::uint64_t patterns(std::uint64_t found) const override {
    return sharing_ ? sharing_->patterns() : found;
  }

  std::string describe() const override {
    return (options_.count_only ? "count in " : "set in ") + output_.name();
  }

 private:
  OutputState& output_;
  OutputFile& file_;
  const MiningOptions& options_;
  const Job& job_;
  PatternFormat format_;
  std::optional<PatternSyntax> syntax_;
  std::optional<PatternWriter> streaming_;
  std::optional<SortedWriter> sorting_;
  std::optional<SharedWriter> sharing_;
};

}  // namespace

std::unique_ptr<Destination> to_file(OutputState& output, const DatasetState& dataset,
                                     const MiningOptions& options, const Job& job) {
  dataset.protect_from(output);
  if (options.embeddings > 0 && !options.count_only && job.run().is_root()) {
    dataset.require_vertex_ids();
  }
  if (options.format.empty() && !options.count_only && output.ends_with(".csv")) {
    job.warn("the output is t/v/e text, whatever its name; for a table, give " +
             option_name("format", "csv"));
  }
  return std::make_unique<FileDestination>(output, options, job);
}

}  // namespace lode::internal
