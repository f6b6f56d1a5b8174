#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/base/bits.h"
#include "core/base/random.h"
#include "core/counting/colours/block_kernel.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

// A colour depends on these alone, so threads and ranks cannot change an answer.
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
  // Is given each table when its owned rows are ready, to fill in the others.
  using FetchRows = std::function<void(const CountTable&, double* rows)>;

  ColourfulCount(const Plan& plan, const Host& host, bool by_vertex);

  static std::uint64_t bytes_needed(const Plan& plan, const Host& host, bool by_vertex);
  static std::uint64_t bytes_for_each_worker(const Plan& plan);

  // By tree. Idle workers help.
  std::vector<double> run(const Colouring& colouring, Worker& worker,
                          const FetchRows& fetch_rows = {});
  // Of the last run, by host vertex and then by tree: the copies that hold the vertex.
  std::span<const double> by_vertex() const { return by_vertex_; }

 private:
  void run_piece(const Stage& stage, HostRange piece, std::span<double> embeddings, Worker& worker);

  const Plan& plan_;
  const Host& host_;
  BlockKernel kernel_ = choose_block_kernels().run;
  RawVector<std::uint8_t> colour_of_;
  RawVector<double> tables_;
  std::vector<double> by_vertex_;
};

}  // namespace lode::internal
