// Graphs that are read once and used many times.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lode/lode.h"
#include "lode/run.h"

namespace lode {

namespace internal {
class DatasetState;
}

// Support counts the graphs of a database, or the vertices of a network, which is the disjoint
// union of the graphs.
enum class Setting { kDatabase, kNetwork };
// For edges with different labels on one pair: keep all, keep the first, or join them as "a+b".
enum class ParallelEdges { kKeep, kFirst, kJoin };
enum class SelfLoops { kDrop, kKeep };
enum class Distribution { kPatterns, kData };
enum class Balance { kEdges, kGraphs };

// The values that ReadOptions::input_format and ConversionOptions::format take.
LODE_API std::vector<std::string> input_formats();
LODE_API std::vector<std::string> output_formats();

// What is left empty is detected, or has the default that the manual gives.
struct ReadOptions {
  std::uint32_t revision = 1;

  bool directed = false;
  bool ignore_vertex_labels = false;
  bool ignore_edge_labels = false;
  std::optional<ParallelEdges> parallel_edges = {};
  std::optional<SelfLoops> self_loops = {};
  std::optional<Setting> setting = {};  // By default, a network if there is one graph.
  // Keeps the input's own ids of the vertices, in 8 bytes each. They are needed to write
  // embeddings, counts by vertex, and converted graphs.
  bool vertex_ids = true;
  std::string atom_labels = {};  // For molecules: some of "element,charge,aromatic".

  // For a file.
  std::string input_format = {};
  std::string encoding = {};
  bool skip_invalid = false;
  std::string columns = {};
  std::string separator = {};  // One character, "tab" or "space".
  std::optional<bool> header = {};
  bool two_mode = false;           // The two columns name different sets of vertices.
  std::string vertex_labels = {};  // A path.
  std::string vertex_attribute = {};
  std::string edge_attribute = {};

  // For a file that ranks read. The last three imply Distribution::kData.
  std::optional<Distribution> distribute = {};
  std::optional<Balance> balance = {};
  std::uint32_t partitions = 0;
  std::string partition_file = {};
};

// These count the whole input, even where a rank holds a part of it.
struct DatasetInfo {
  std::string name;    // For messages: the path, or "standard input".
  std::string format;  // In words.
  Setting setting = Setting::kDatabase;
  bool directed = false;
  std::uint64_t graphs = 0;
  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;
  std::uint64_t vertex_labels = 0;
  std::uint64_t edge_labels = 0;
  std::vector<std::string> classes;  // In order of first appearance.

  // What was merged, joined or left out.
  std::uint64_t repeated_edges = 0;
  std::uint64_t parallel_edges = 0;
  std::uint64_t self_loops = 0;
  std::uint64_t skipped_records = 0;

  // Among the edges: the further ones on a pair, and the loops.
  std::uint64_t kept_parallel_edges = 0;
  std::uint64_t kept_self_loops = 0;

  unsigned ranks = 1;
  Distribution distribution = Distribution::kPatterns;
  std::uint32_t parts = 0;  // These two for a network that is split.
  std::uint64_t cut_edges = 0;
};

// It never changes, so any number of jobs and threads may use it at once. Graphs and vertices are
// numbered from 0 in the order of the input. A number that is too large throws UsageError, as does
// asking for a graph of a dataset that is split over ranks.
class LODE_API Dataset {
 public:
  const DatasetInfo& info() const;

  Graph graph(std::size_t graph) const;
  // The input's own id, or the position if it gave none.
  std::string graph_id(std::size_t graph) const;
  // Empty if it has none.
  std::string graph_class(std::size_t graph) const;
  std::string vertex_id(std::size_t graph, std::size_t vertex) const;

 private:
  friend internal::Access;
  Dataset() = default;
  std::shared_ptr<const internal::DatasetState> state_;
};

// Reads a file or a folder in any format, or standard input for "-".
LODE_API Dataset read(const std::string& path, const ReadOptions& options = {},
                      const Run& run = Run());

// A molecule whose aromatic rings are already marked as such. Its hydrogens may be listed or not.
struct Molecule {
  struct Atom {
    std::uint32_t number = 6;
    int charge = 0;
    bool is_aromatic = false;
  };
  enum class BondType { kSingle, kDouble, kTriple, kAromatic, kOther };
  struct Bond {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    BondType type = BondType::kSingle;
  };

  std::vector<Atom> atoms;
  std::vector<Bond> bonds;
};

// Graphs in memory: one of `graphs`, `smiles` and `molecules`. The ids and the classes are empty,
// or have an entry for each graph.
struct GraphList {
  std::uint32_t revision = 1;

  std::span<const Graph> graphs = {};
  std::span<const std::string> ids = {};
  std::span<const std::string> classes = {};
  std::span<const std::string> smiles = {};  // ReadOptions::skip_invalid applies.
  std::span<const Molecule> molecules = {};
  // By default, graphs in which every label is "0" have none. A template without labels fits any.
  std::optional<bool> has_vertex_labels = {};
  std::optional<bool> has_edge_labels = {};
};

// Copies the graphs. On ranks, each must give the same ones.
LODE_API Dataset make_dataset(const GraphList& list, const ReadOptions& options = {},
                              const Run& run = Run());

struct Overview {
  struct Range {
    std::uint64_t least = 0;
    std::uint64_t most = 0;
    double mean = 0;
  };
  struct Tally {
    std::string text;
    std::uint64_t count = 0;
  };

  Range vertices;  // Of a graph.
  Range edges;
  Range degrees;
  std::vector<Tally> vertex_labels;  // Commonest first.
  std::vector<Tally> edge_labels;
  std::vector<Tally> classes;
};

LODE_API Result<Overview> describe(const Dataset& dataset);

struct ConversionOptions {
  std::uint32_t revision = 1;

  std::string format = {};  // By default, by the output's name, or else "tve".
};

struct Conversion {
  std::string format;
  bool keeps_graph_ids = true;  // Otherwise they are numbered in their order.
  bool keeps_vertex_ids = true;
};

// Throws UsageError before it writes, rather than lose what the format cannot hold. "tudataset"
// needs Output::folder().
LODE_API Result<Conversion> convert(const Dataset& dataset, const ConversionOptions& options,
                                    const Output& output, const Run& run = Run());

// Each job checks its options itself. check() lets you do so before a long read.
LODE_API void check(const ConversionOptions& options, const Output& output);

}  // namespace lode
