#include <fmt/format.h>

#include <unordered_set>

#include "core/api/src/mining/destination.h"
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
  FileDestination(OutputState& output, const GraphSet& graphs, const MiningOptions& options,
                  const Job& job)
      : output_(output),
        file_(output.claim()),
        graphs_(graphs),
        options_(options),
        job_(job),
        format_(MiningPlan(options).format.value_or(
            output.ends_with(".jsonl") ? PatternFormat::kJsonLines : PatternFormat::kGspan)) {}

  bool shows_classes() const override {
    return !options_.count_only && format_ == PatternFormat::kJsonLines;
  }

  PatternSink* open_sink() override {
    if (options_.occurrences) warn_of_shared_ids(graphs_, job_);
    if (options_.count_only) return nullptr;
    syntax_.emplace(format_, graphs_, options_.occurrences);
    file_.give_up_on_stop(job_.run().stop_token(), syntax_->record_end());
    if (options_.sorted) return &sorting_.emplace(*syntax_, job_.parallel());
    return &streaming_.emplace(*syntax_, file_);
  }

  void finish(std::uint64_t patterns, StopReason reason) override {
    if (options_.count_only) file_.write(std::to_string(patterns) + "\n");
    if (sorting_) sorting_->write_to(file_);
    output_.commit(reason);
  }

  std::string describe() const override {
    return (options_.count_only ? "count in " : "set in ") + output_.name();
  }

 private:
  OutputState& output_;
  OutputFile& file_;
  const GraphSet& graphs_;
  const MiningOptions& options_;
  const Job& job_;
  PatternFormat format_;
  std::optional<PatternSyntax> syntax_;
  std::optional<PatternWriter> streaming_;
  std::optional<SortedWriter> sorting_;
};

}  // namespace

std::unique_ptr<Destination> to_file(OutputState& output, const DatasetState& dataset,
                                     const MiningOptions& options, const Job& job) {
  dataset.protect_from(output);
  if (options.embeddings > 0 && !options.count_only && job.run().is_root()) {
    dataset.require_vertex_ids();
  }
  return std::make_unique<FileDestination>(output, dataset.loaded().graphs, options, job);
}

}  // namespace lode::internal
