// Generating graphs, laying one out, partitioning a network, and simulating a run on more workers.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lode/dataset.h"

namespace lode {

enum class Model { kDatabase, kGnm, kPowerLaw, kGeometric, kCopies };

// What is left empty has the model's default. An option of another model is refused.
struct GeneratingOptions {
  std::uint32_t revision = 1;

  Model model = Model::kDatabase;

  // For all but copies.
  std::optional<std::uint32_t> edges = {};
  std::optional<std::uint32_t> vertex_alphabet = {};
  std::optional<std::uint32_t> edge_alphabet = {};
  std::optional<std::uint64_t> seed = {};

  // For a database.
  std::optional<std::uint64_t> graphs = {};
  std::optional<std::uint32_t> patterns = {};
  std::optional<std::uint32_t> pattern_edges = {};
  std::string planted = {};  // A path.

  // For the three random networks, and for a power law alone.
  std::optional<std::uint32_t> vertices = {};
  std::optional<double> exponent = {};

  // For copies. Read the dataset as directed, so that each edge keeps its direction.
  std::optional<Dataset> of = {};
  std::optional<std::uint64_t> copies = {};
  bool joined = false;
};

struct Generated {
  std::uint64_t graphs = 0;
  std::uint64_t vertices = 0;  // These two for a network, without the edges that join copies.
  std::uint64_t edges = 0;
};

// Writes t/v/e text.
LODE_API Result<Generated> generate(const GeneratingOptions& options, const Output& output,
                                    const Run& run = Run());

// The x and y of each vertex in a drawing whose edges have a length of about 1. A graph with the
// labels of a molecule is drawn as one. Empty for a graph of over 300 vertices.
LODE_API std::vector<std::array<double, 2>> lay_out(const Graph& graph);

enum class PartitionMethod { kMetis, kStreaming };

struct PartitioningOptions {
  std::uint32_t revision = 1;

  std::uint32_t partitions = 0;
  std::optional<PartitionMethod> method = {};  // By default, METIS if the network fits in memory.
};

struct Partitioning {
  Result<DatasetInfo> input;
  PartitionMethod method = PartitionMethod::kMetis;
  std::uint64_t edges = 0;
  std::uint64_t cut_edges = 0;
  std::uint64_t largest_part = 0;
};

// Writes a file for ReadOptions::partition_file.
LODE_API Result<Partitioning> partition(const Dataset& network, const PartitioningOptions& options,
                                        const Output& output, const Run& run = Run());
// The same for a file, which is read several times if it does not fit in memory.
LODE_API Result<Partitioning> partition(const std::string& path, const ReadOptions& reading,
                                        const PartitioningOptions& options, const Output& output,
                                        const Run& run = Run());

struct SimulationOptions {
  std::uint32_t revision = 1;

  std::vector<unsigned> workers =
      {};  // By default, powers of two up to 128 or the topology's size.
  std::string topology = {};
  std::string queue = "distributed";
  std::string order = "lifo";
  std::string split = "dynamic";
};

// Speed-ups are over one worker that hands nothing over.
struct Simulation {
  unsigned workers = 0;
  double search_seconds = 0;
  double search_speed_up = 0;
  double total_seconds = 0;
  double total_speed_up = 0;
  double busy_share = 0;
  std::uint64_t tasks = 0;
  std::uint64_t steals = 0;
  std::string stats;  // All figures, as one line of the JSON of docs/formats.md.
};

// Replays what Run::write_trace() wrote in virtual time, once for each number of workers.
LODE_API std::vector<Result<Simulation>> simulate(const std::string& trace,
                                                  const SimulationOptions& options = {},
                                                  const Run& run = Run());

}  // namespace lode
