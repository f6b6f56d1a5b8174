// What every job works with: a Run, which holds threads and limits, and an Output.
//
// Three rules let this library grow under programs that are already compiled.
//  - A class is a handle. Its copies are cheap, and stand for the same object.
//  - A struct of options grows only at its end. Leave its `revision` as it is: it tells the library
//    which fields your program has.
//  - A struct of results is made only by the library, which lends it or shares it as a Result.
// The small types that are passed by value or stand in vectors never change: Graph, Molecule,
// Embedding, Message, Support, those inside Overview, and all of lode/lode.h.
//
// An option means what the program's flag of the same name does.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "lode/errors.h"

namespace lode {

namespace internal {
class OutputState;
class RanksState;
class RunState;
}  // namespace internal

template <class Fields>
using Result = std::shared_ptr<const Fields>;

// Such as "1.0.0".
LODE_API std::string version();

// The processes that a launcher such as mpiexec has started, or this one alone. Make one, before
// any thread, and give it to a Run. Then read(), mine() and count() are collectives: every rank
// makes the same calls, and rank 0 gets the results. MPI starts with the first such Run, and only
// if there are several ranks.
class LODE_API Ranks {
 public:
  // With LODE_ALONE=1 in the environment, this is alone().
  Ranks();
  // This process by itself, whatever a launcher has put in the environment.
  static Ranks alone();

  unsigned rank() const;
  // Under a launcher that does not tell, this starts MPI.
  unsigned size() const;
  // Whether the launcher also starts processes that each have work of their own, as Slurm does.
  bool may_be_farm() const;

  // One of these two ends the job; dropping the last handle without either aborts it.
  // finish() is a collective, for when every job has been complete.
  void finish() const;
  // For any rank, after an error or a stop. If MPI has started, this ends every process with that
  // status, and does not return. On another rank than 0, it first gives rank 0 the time to throw a
  // RankError with the message, and to abort in turn.
  void abort(int status, std::string_view message = {}) const;

 private:
  friend internal::Access;
  std::shared_ptr<internal::RanksState> state_;
};

enum class Severity { kNote, kWarning };

struct Progress {
  // Later releases may add stages.
  enum class Stage {
    kIdle,  // The job has ended.
    kReading,
    kFindingTop,
    kMiningDatabase,
    kMiningNetwork,
    kMatching,
    kCounting,
    kDrawing,
    kGenerating,
    kPartitioning,
    kSimulating,
    kWriting,
    kCountingTests
  };

  Stage stage = Stage::kIdle;
  double seconds = 0;  // Since the Run was made.

  // While mining.
  std::uint64_t patterns = 0;
  std::uint32_t most_edges = 0;
  std::uint32_t level = 0;  // In a network: the edges of the patterns that are being tried.
  std::uint64_t candidates_left = 0;
  std::uint64_t support = 0;  // While counting tests: the threshold, which `patterns` have reached.

  // While counting.
  std::uint64_t templates_left = 0;
  std::uint64_t iterations = 0;  // Colourings, or samples.
  std::uint64_t planned_iterations = 0;
  double error = 0;  // The widest so far, as a share. 0 until it is known.
};

inline constexpr std::uint64_t kNoMemoryLimit = UINT64_MAX;

// The values that RunOptions::queue takes.
LODE_API std::vector<std::string> queue_models();

struct RunOptions {
  std::uint32_t revision = 1;

  unsigned threads = 0;  // 0 for the cores that this process, or this rank, may use.
  std::string queue = "distributed";
  std::string order = "lifo";     // Or "fifo".
  std::string split = "dynamic";  // Or "full", or "level:N".
  bool pin = false;
  std::string trace = {};  // A file for Run::write_trace().

  std::optional<double> time_limit = {};  // In seconds, from when the Run is made.
  // In bytes, for the whole process. By default, the machine's or the cgroup's.
  std::optional<std::uint64_t> memory_limit = {};
  std::stop_token stop = {};

  std::optional<Ranks> ranks = {};

  // Hears what was assumed about an input, and what may be a mistake. On rank 0 only.
  std::function<void(Severity, const Message&)> on_message = {};
  // Called when the stage changes, and five times a second from a thread of the library's. Calls do
  // not overlap. What it throws ends the job, whose output may by then have been committed.
  std::function<void(const Progress&)> on_progress = {};
};

enum class StopReason { kNone, kRequested, kTimeLimit, kMemoryLimit, kMaxPatterns, kRankFailed };

// Threads, limits and listeners for a sequence of jobs, one at a time. Once it is stopped, by a
// request or a limit, it stays so. Jobs that run at once need a Run each.
class LODE_API Run {
 public:
  Run();
  explicit Run(const RunOptions& options);

  // From any thread, but not from a signal handler. A stop on any rank reaches rank 0, with its
  // code, which means nothing to the library.
  void stop(int code = 0) const;
  StopReason stop_reason() const;
  int stop_code() const;
  // Such as "Reached the time limit".
  Message stop_cause() const;

  double seconds() const;

  // Writes RunOptions::trace for simulate(), once, after the last job. If one was stopped, it only
  // warns. `seconds_before` is serial work from before the Run was made, such as the start of the
  // process, which the simulation then includes.
  void write_trace(double seconds_before = 0) const;

 private:
  friend internal::Access;
  std::shared_ptr<internal::RunState> state_;
};

// How a job of mining or counting went.
struct RunSummary {
  bool complete = true;
  StopReason stop_reason = StopReason::kNone;
  Message stop_cause;
  double seconds = 0;    // Since the Run was made.
  unsigned threads = 1;  // Of each rank.
  unsigned ranks = 1;
  std::uint64_t peak_memory_bytes = 0;  // The most of any rank, or after a stop, of this one.
  std::string stats;                    // All figures, as the JSON of docs/formats.md.
};

// A file for one job's result. Make it early, so that a bad path is found before any work is done.
// It appears under its name only when the job commits it; until then an older file stays whole.
// "-" is standard output, and the endings .gz and .zst compress.
//
// A job refuses an Output that would replace its input. With a Run, read() and other Outputs refuse
// its path at once, and only rank 0's path is written to.
class LODE_API Output {
 public:
  Output(const std::string& path);
  Output(const char* path);
  Output(const std::string& path, const Run& run);
  // For a format that is a folder of files.
  static Output folder(const std::string& path);

  // The path, or "standard output". A result that Run::stop() has cut short does not replace an
  // older file, and this then gives the name that it has got.
  std::string name() const;
  bool is_terminal() const;

  // For text of your own. Jobs commit their outputs themselves.
  void write(std::string_view text) const;
  void commit() const;

 private:
  friend internal::Access;
  Output() = default;
  std::shared_ptr<internal::OutputState> state_;
};

}  // namespace lode
