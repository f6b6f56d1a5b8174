#pragma once

#include <lode/run.h>

#include <optional>
#include <string>
#include <vector>

#include "apps/cli/command.h"

namespace lode::cli {

// --queue, --order and --split, which real and simulated runs share.
std::vector<Option> scheduling_options(std::string& queue, std::string& order, std::string& split);

OptionGroup limit_group(RunOptions& options);

// The options of a command that searches on the scheduler, and the files of its figures.
class SearchArguments {
 public:
  RunOptions options;

  OptionGroup group();

  // Call it as soon as the Run is made. It opens the file of --stats, so that a bad path is found
  // before any work is done.
  void open_records(const Run& run);
  void write_records(const Run& run, const RunSummary& summary) const;

 private:
  std::string stats_path_;
  std::optional<Output> stats_;
  double start_up_seconds_ = 0;
};

}  // namespace lode::cli
