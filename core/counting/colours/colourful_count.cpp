#include "core/counting/colours/colourful_count.h"

#include <algorithm>
#include <memory>

namespace lode::internal {
namespace {

constexpr std::size_t kCacheLine = 64;

double* take_cache_lines(std::size_t values, Arena& arena) {
  const std::span<std::byte> buffer =
      arena.allocate<std::byte>(values * sizeof(double) + kCacheLine);
  void* start = buffer.data();
  std::size_t size = buffer.size();
  return static_cast<double*>(std::align(kCacheLine, values * sizeof(double), start, size));
}

}  // namespace

ColourfulCount::ColourfulCount(const Plan& plan, const Host& host, bool by_vertex)
    : plan_(plan),
      host_(host),
      colour_of_(host.size()),
      tables_(plan.table_values),
      by_vertex_(by_vertex ? host.size() * plan.automorphisms.size() : 0) {}

std::uint64_t ColourfulCount::bytes_needed(const Plan& plan, const Host& host, bool by_vertex) {
  std::size_t partial_sums = 0;
  for (const Stage& stage : plan.stages) {
    partial_sums = std::max(partial_sums, stage.pieces.size() * stage.goals.size());
  }
  return host.size() + sizeof(double) * (plan.table_values + partial_sums +
                                         (by_vertex ? host.size() * plan.automorphisms.size() : 0));
}

std::uint64_t ColourfulCount::bytes_for_each_worker(const Plan& plan) {
  return sizeof(double) * (plan.scratch_entries * kBlockVertices + plan.colours * plan.widest_row);
}

std::vector<double> ColourfulCount::run(const Colouring& colouring, Worker& worker,
                                        const FetchRows& fetch_rows) {
  constexpr std::size_t kColouredAtOnce = 1 << 12;
  worker.for_each(
      (colour_of_.size() + kColouredAtOnce - 1) / kColouredAtOnce, [&](std::size_t piece, Worker&) {
        const std::size_t end = std::min(colour_of_.size(), (piece + 1) * kColouredAtOnce);
        for (std::size_t i = piece * kColouredAtOnce; i < end; ++i) {
          colour_of_[i] = colouring(host_.id(static_cast<VertexId>(i)));
        }
      });
  std::ranges::fill(by_vertex_, 0);

  std::vector<double> copies(plan_.automorphisms.size());
  for (const Stage& stage : plan_.stages) {
    const std::size_t goals = stage.goals.size();
    std::vector<double> embeddings(stage.pieces.size() * goals);
    worker.for_each(stage.pieces.size(), [&](std::size_t piece, Worker& helper) {
      run_piece(stage, stage.pieces[piece], std::span(embeddings).subspan(piece * goals, goals),
                helper);
    });
    if (stage.table && fetch_rows) fetch_rows(*stage.table, tables_.data() + stage.table->offset);
    for (std::size_t goal = 0; goal < goals; ++goal) {
      double sum = 0;
      for (std::size_t i = goal; i < embeddings.size(); i += goals) sum += embeddings[i];
      copies[stage.goals[goal].tree] += sum / stage.goals[goal].embeddings_per_copy;
    }
  }
  return copies;
}

void ColourfulCount::run_piece(const Stage& stage, VertexRange piece, std::span<double> embeddings,
                               Worker& worker) {
  worker.check_cancelled();
  Arena& arena = worker.arena();
  const Arena::Mark mark = arena.mark();
  const BlockJob job{host_,
                     stage,
                     plan_.colours,
                     colour_of_.data(),
                     tables_.data(),
                     take_cache_lines(plan_.scratch_entries * kBlockVertices, arena),
                     take_cache_lines(plan_.colours * plan_.widest_row, arena)};
  // The results of adjacent pieces share cache lines, so they are summed locally and written once.
  const std::span<double> sums = arena.copy<double>(embeddings);
  const std::size_t trees = plan_.automorphisms.size();
  for (VertexRange block{piece.begin, piece.begin}; block.end < piece.end;
       block.begin = block.end) {
    block.end += std::min<VertexId>(kBlockVertices, piece.end - block.begin);
    kernel_(job, block);
    for (std::size_t i = 0; i < sums.size(); ++i) {
      const Goal& goal = stage.goals[i];
      const double* const lanes = job.scratch + goal.result * kBlockVertices;
      for (std::size_t lane = 0; lane < block.size(); ++lane) {
        sums[i] += lanes[lane];
        if (by_vertex_.empty()) continue;
        by_vertex_[(block.begin + lane) * trees + goal.tree] +=
            lanes[lane] / goal.embeddings_per_copy_at_vertex;
      }
    }
  }
  std::ranges::copy(sums, embeddings.begin());
  arena.release(mark);
}

}  // namespace lode::internal
