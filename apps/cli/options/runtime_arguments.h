#pragma once

#include <optional>
#include <string>

#include "apps/cli/options/limits.h"
#include "apps/cli/options/options.h"
#include "apps/cli/terminal/console.h"
#include "core/io/streams/output_file.h"
#include "runtime/options.h"
#include "runtime/simulation/trace.h"

namespace lode::internal {

// --queue, --order and --split, which real and simulated runs share.
struct SchedulingArguments {
  Scheduling scheduling;
  std::string queue = "distributed";
  std::string order = "lifo";
  std::string split = "dynamic";

  std::vector<Option> options();
};

// The options of every command that runs on the scheduler.
struct RuntimeArguments {
  ThreadsArgument threads;
  SchedulingArguments scheduling;
  bool pin = false;
  std::string stats_path;
  std::string trace_path;

  OptionGroup group();
};

// A run's options for the library, and its files of figures. They are opened at once, so that a bad
// path is found before any work is done.
class RunRecords {
 public:
  RunRecords(const RuntimeArguments& arguments, Console& console, const Ranks& ranks,
             const LimitWatch& watch);

  const RuntimeOptions& options() const { return options_; }
  bool wants_stats() const { return stats_file_.has_value(); }
  void write_stats(std::string_view json);
  // Call it when the work has ended. An interrupted run leaves no trace.
  void write_trace(bool complete);

 private:
  Console* console_;
  RuntimeOptions options_;
  Trace trace_;
  std::optional<OutputFile> stats_file_;
  std::optional<OutputFile> trace_file_;
};

}  // namespace lode::internal
