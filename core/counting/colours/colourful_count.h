#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/base/bits.h"
#include "core/base/random.h"
#include "core/counting/colours/block_kernel.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

// A vertex's colour depends only on the seed, the iteration and its id, so the numbers of threads
// and ranks cannot change an answer.
class Colouring {
 public:
  Colouring(std::uint64_t seed, std::uint64_t iteration, std::uint32_t colours)
      : key_(Random(seed, iteration).next()), colours_(colours) {}

  std::uint8_t operator()(VertexId id) const {
    return static_cast<std::uint8_t>(scale_to_range(mix_bits(key_ ^ mix_bits(id)), colours_));
  }

 private:
  std::uint64_t key_;
  std::uint32_t colours_;
};

// Counts the copies whose vertices all differ in colour, for one colouring at a time.
class ColourfulCount {
 public:
  // Called for each table once the rows of owned vertices are ready. It fills in the external rows.
  using FetchRows = std::function<void(const CountTable&, double* rows)>;

  ColourfulCount(const Plan& plan, const Host& host, bool by_vertex);

  static std::uint64_t bytes_needed(const Plan& plan, const Host& host, bool by_vertex);
  static std::uint64_t bytes_for_each_worker(const Plan& plan);

  // Returns the number of colourful copies of each tree. Idle workers help.
  std::vector<double> run(const Colouring& colouring, Worker& worker,
                          const FetchRows& fetch_rows = {});
  // The copies that hold each vertex in the last run, indexed by host vertex and then by tree.
  std::span<const double> by_vertex() const { return by_vertex_; }

  // For tables that all threads work on together, before the first run.
  void share_tables(const Parallel& parallel) { parallel.spread(tables_); }

 private:
  void run_piece(const Stage& stage, VertexRange piece, std::span<double> embeddings,
                 Worker& worker);

  const Plan& plan_;
  const Host& host_;
  BlockKernel kernel_ = choose_block_kernels().run;
  RawVector<std::uint8_t> colour_of_;
  RawVector<double> tables_;
  std::vector<double> by_vertex_;
};

}  // namespace lode::internal
