#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/api/src/run/job.h"
#include "core/cluster/load/local_input.h"
#include "lode/dataset.h"

namespace lode::internal {

// An input that ranks have read together, or that one process has read as if it were split.
struct DistributedInput {
  LocalInput local;
  DistributionOptions options;
  LevelStats load_stats;
  std::shared_ptr<RanksState> ranks;  // Null for one process.
};

// What a lode::Dataset stands for.
class DatasetState {
 public:
  struct Source {
    std::string name;                // For messages.
    std::vector<std::string> files;  // That no output may replace.
    double read_seconds = 0;
  };

  DatasetState(Source source, LoadedGraphs loaded, Setting setting);
  DatasetState(Source source, DistributedInput input);

  const DatasetInfo& info() const { return info_; }
  const std::string& name() const { return source_.name; }
  const std::vector<std::string>& files() const { return source_.files; }
  double read_seconds() const { return source_.read_seconds; }
  Setting setting() const { return static_cast<Setting>(info_.setting); }

  // What this process holds, which is a part if the dataset is split.
  const LoadedGraphs& loaded() const;
  // The graphs as far as writers need them, for their names, classes and labels.
  const GraphSet& named_graphs() const;
  // Null if one process has read it in the ordinary way.
  const DistributedInput* distributed() const { return std::get_if<DistributedInput>(&input_); }
  bool is_split() const { return info_.distribution == lode::Distribution::kData; }

  // These throw UsageError.
  const LoadedGraphs& whole() const;
  void require_graph_ids() const;
  void require_vertex_ids() const;
  void protect_from(const OutputState& output) const;

 private:
  Source source_;
  std::variant<LoadedGraphs, DistributedInput> input_;
  DatasetInfo info_;
};

DatasetInfo info_of(const LoadedGraphs& loaded, const std::string& name, Setting setting);

// For a template or patterns. `kind` is "vertex" or "edge".
void warn_of_absent_labels(const Dictionary& wanted, const Dictionary& present,
                           const std::string& kind, const Job& job);

}  // namespace lode::internal
