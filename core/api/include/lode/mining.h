// Finding frequent patterns, finding them again in other graphs, and drawing them.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "lode/dataset.h"

namespace lode {

// A count, such as 7 or "7", or a share, such as 0.05, "0.05" or "5%".
class LODE_API Support {
 public:
  Support() = default;
  template <std::integral Count>
  Support(Count count) : text_(std::to_string(count)) {}
  Support(double share);
  Support(float share);
  Support(std::string text) : text_(std::move(text)) {}
  Support(const char* text) : text_(text) {}

  // Empty if none was given.
  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

enum class Shape { kGraphs, kTrees, kPaths };
enum class RankBy { kSupport, kPValue };
enum class Bounds { kBoth, kUpper, kNone };

// The values that the three `format` options take.
LODE_API std::vector<std::string> pattern_formats();
LODE_API std::vector<std::string> match_formats();
LODE_API std::vector<std::string> report_formats();

struct MiningOptions {
  std::uint32_t revision = 1;

  // Which patterns. One of support, top, focus_support and significant is needed.
  Support support = {};
  std::uint64_t top = 0;
  bool no_ties = false;  // Exactly `top` patterns. Among equal supports, the fewest edges win.
  bool closed = false;
  bool maximal = false;
  Shape shape = Shape::kGraphs;
  std::uint32_t min_edges = 1;
  std::uint32_t max_edges = UINT32_MAX;
  std::uint32_t max_vertices = UINT32_MAX;
  std::optional<Setting> setting = {};  // By default, the dataset's.
  std::uint64_t max_patterns = 0;       // Ends the job in order after so many. 0 for no limit.

  // What is told of each.
  bool occurrences = false;
  std::uint32_t embeddings = 0;
  bool lower_bounds = false;

  // For an Output.
  std::string format = {};
  bool sorted = false;
  bool count_only = false;

  // For a dataset that was read with Distribution::kData, even by one process.
  std::optional<Bounds> bounds = {};
  std::string checkpoint = {};

  // Only patterns that hold a connected graph: a file's or a SMILES string's, or else the one
  // given.
  std::string containing = {};
  std::optional<Graph> containing_graph = {};

  // For a database that is not split.
  bool whole_rings = false;
  std::optional<std::string> focus = {};   // The class that is set against all others.
  Support focus_support = {};              // At least.
  Support other_support = {};              // At most.
  RankBy by = RankBy::kSupport;            // For `top`.
  std::optional<double> significant = {};  // The chance of any false discovery, such as 0.05.
};

// An image for each vertex of a pattern, as a position in one graph.
struct Embedding {
  std::size_t graph = 0;
  std::vector<std::uint32_t> vertices;
};

struct Pattern {
  Graph graph;
  std::uint64_t support = 0;
  bool exact = true;                     // Otherwise the support is a lower bound.
  std::vector<std::size_t> occurrences;  // The graphs that hold it, ascending, if asked for.
  std::vector<Embedding> embeddings;
  std::vector<std::uint64_t> class_support;  // In a database, by DatasetInfo::classes.
  std::string smarts;                        // For molecules.
  // If there is a focus or a test. A p value may be too small for a double, so this is its
  // logarithm.
  std::optional<double> log10_p;
  std::optional<double> odds_ratio;  // Infinite or NaN where a cell of the table is empty.
  // The library reuses this object. So many of the graph's first vertices and edges are as they
  // were in the last call that had it.
  std::size_t unchanged_vertices = 0;
  std::size_t unchanged_edges = 0;
};

// On other ranks than 0, only `support` and `run->complete` have a meaning.
struct MiningResult {
  std::uint64_t support = 0;  // The threshold, as a count.
  std::uint64_t patterns = 0;
  std::uint32_t most_edges = 0;
  std::vector<Message> notes;  // Why there are no patterns, or how far a partial result goes.
  Result<RunSummary> run;
  // For `significant`: the patterns of that support or more, and the p value that one had to reach.
  std::optional<std::uint64_t> tests;
  std::optional<double> level;
  std::string focus;  // The class that p values are for, if there are any.
};

// A stop or a limit gives a result that is not complete, in which each pattern is whole and right.
//
// This one calls `on_pattern` for each pattern, in no fixed order, from any of the threads but
// never from two at once. There is no further call once it has thrown, or has stopped the run.
LODE_API Result<MiningResult> mine(const Dataset& dataset, const MiningOptions& options,
                                   const std::function<void(const Pattern&)>& on_pattern,
                                   const Run& run = Run());
// This one writes them, which is much faster.
LODE_API Result<MiningResult> mine(const Dataset& dataset, const MiningOptions& options,
                                   const Output& output, const Run& run = Run());
// This one only counts them.
LODE_API Result<MiningResult> mine(const Dataset& dataset, const MiningOptions& options,
                                   const Run& run = Run());

// Checks the options before a long read, and sets in `reading` what they need: vertex ids for
// embeddings, and split data for a checkpoint or bounds.
LODE_API void prepare(ReadOptions& reading, const MiningOptions& options);

struct MatchingOptions {
  std::uint32_t revision = 1;

  std::uint32_t embeddings = 0;  // The most to list in a graph. "jsonl" lists at least one.
  std::string format = {};       // For an Output. By default, by its name, or else "csv".
  // The number of copies in each graph. A symmetric pattern's copy counts once.
  bool counts = false;
  bool whole_rings = false;  // A pattern's bridges must map to bridges.
  // A few graphs will often lack some of the patterns' labels, and that is then no mistake.
  bool warns_of_absent_labels = true;
};

// A graph holds a pattern. Both are positions in their datasets.
struct Match {
  std::size_t pattern = 0;
  std::size_t graph = 0;
  std::vector<Embedding> embeddings;
  std::uint64_t copies = 0;  // If they were asked for.
};

struct MatchingResult {
  std::vector<std::uint64_t> supports;  // By pattern: the graphs that hold it.
};

// Labels are compared by their text. Each pattern must be connected. Calls come in no fixed order,
// and never two at once.
LODE_API Result<MatchingResult> match(const Dataset& patterns, const Dataset& graphs,
                                      const MatchingOptions& options,
                                      const std::function<void(const Match&)>& on_match,
                                      const Run& run = Run());
LODE_API Result<MatchingResult> match(const Dataset& patterns, const Dataset& graphs,
                                      const MatchingOptions& options, const Output& output,
                                      const Run& run = Run());

// The same as for mining. `reading` is for the graphs.
LODE_API void prepare(ReadOptions& reading, const MatchingOptions& options, const Output& output);

struct ReportOptions {
  std::uint32_t revision = 1;

  std::string format = {};  // By default, by the output's name, or else "html".
  std::uint64_t max_patterns = 10'000;
  // The graphs that were mined. With them, a page shows some that hold each pattern.
  std::optional<Dataset> graphs = {};
};

// Draws patterns, as read from a file that mine() wrote, on one web page, or exports them. Returns
// how many it has written.
LODE_API std::uint64_t report(const Dataset& patterns, const ReportOptions& options,
                              const Output& output, const Run& run = Run());

}  // namespace lode
