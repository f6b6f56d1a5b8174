#include "core/counting/sampling/sample.h"

#include <cmath>

namespace lode::internal {
namespace {

constexpr std::uint64_t kDrawsPerChunk = 64;

// The places of a chunk's sums. The squares are given as their roots.
enum ChunkSum : std::size_t {
  kSum,
  kLargest,
  kWork,
  kListingWork,
  kSquares,
  kChunkSums = kSquares + kGuidedShares.size()
};

}  // namespace

void Sample::draw_chunk(std::uint64_t chunk, std::span<double> sums, VertexSums& by_vertex) const {
  Random random(seed_, chunk);
  EmbeddingSampler::Buffers buffers(sampler_);
  std::array<long double, kGuidedShares.size()> squares{};
  const double share = kGuidedShares[mixture_];
  for (std::uint64_t i = 0; i < kDrawsPerChunk; ++i) {
    const Draw draw = sampler_.draw(random.uniform() < share, random, buffers);
    sums[kListingWork] += draw.listing_work;
    if (draw.weight == 0) continue;
    const double value = draw.value(share);
    sums[kSum] += value;
    sums[kLargest] = std::max(sums[kLargest], value);
    for (std::size_t other = 0; other < squares.size(); ++other) {
      squares[other] += static_cast<long double>(value) * draw.value(kGuidedShares[other]);
    }
    if (by_vertex.are_wanted()) by_vertex.add(buffers.placement.images(), value);
  }
  sums[kWork] = static_cast<double>(buffers.work + 50 * kDrawsPerChunk);
  for (std::size_t i = 0; i < squares.size(); ++i) {
    sums[kSquares + i] = static_cast<double>(std::sqrt(squares[i]));
  }
}

void Sample::draw_towards(double goal, Worker& worker, RankTurns& ranks, VertexSums& by_vertex) {
  // A stop loses the batch under way, so batches grow with the sample.
  constexpr std::uint64_t kSmallestBatch = 512;
  constexpr std::uint64_t kLargestBatch = 1 << 14;
  const auto batch = static_cast<double>(std::clamp(chunks_, kSmallestBatch, kLargestBatch));
  const auto chunks =
      static_cast<std::size_t>(std::clamp(std::ceil((goal - draws_) / kDrawsPerChunk), 1.0, batch));
  std::vector<double> sums(chunks * kChunkSums);
  worker.for_each((chunks + ranks.turns() - 1 - ranks.turn()) / ranks.turns(),
                  [&](std::size_t i, Worker& helper) {
                    helper.check_cancelled();
                    const std::size_t chunk = i * ranks.turns() + ranks.turn();
                    std::array<double, kChunkSums> own{};
                    draw_chunk(chunks_ + chunk, own, by_vertex);
                    std::ranges::copy(own, &sums[chunk * kChunkSums]);
                  });
  ranks.add_up(sums);
  for (std::size_t first = 0; first < sums.size(); first += kChunkSums) {
    sum_ += sums[first + kSum];
    largest_ = std::max<long double>(largest_, sums[first + kLargest]);
    work_ += sums[first + kWork];
    listing_work_ += sums[first + kListingWork];
    for (std::size_t i = 0; i < squares_.size(); ++i) {
      const long double root = sums[first + kSquares + i];
      squares_[i] += root * root;
    }
  }
  chunks_ += chunks;
  draws_ = static_cast<double>(chunks_ * kDrawsPerChunk);
}

double Sample::relative_variance(std::size_t mixture) const {
  return sum_ > 0
             ? std::max(0.0, static_cast<double>(squares_[mixture] * draws_ / (sum_ * sum_)) - 1)
             : 0;
}

// Draws that are all alike do not show that none is different. So this adds the variance of two
// that are off by the mean, which gives an interval like that of the rule of three.
double Sample::standard_error() const {
  return mean() * std::sqrt((relative_variance(mixture_) + 2 / draws_) / (draws_ - 1));
}

double Sample::effective_draws() const {
  return sum_ > 0 ? draws_ / (1 + relative_variance(mixture_)) : 0;
}

double Sample::upper_bound(double confidence) const {
  const double success_chance = -std::expm1(std::log1p(-confidence) / draws_);
  return sampler_.most_embeddings() * std::min(1.0, success_chance / kGuidedShares[mixture_]);
}

}  // namespace lode::internal
