#pragma once

#include <array>

#include "core/counting/sampling/embedding_sampler.h"
#include "core/counting/vertex_sums.h"

namespace lode::internal {

// The shares of guided draws that a sample may have. The first is the pilot's.
inline constexpr std::array kGuidedShares{0.5, 0.9, 0.1};

// Independent draws, all from one mixture, and what they say of the number of embeddings. Draws are
// made in chunks that each have a random stream of their own, and are summed in their order. So any
// number of threads and ranks gives the same figures.
class Sample {
 public:
  // Samples with different `stream` numbers are independent.
  Sample(const EmbeddingSampler& sampler, std::size_t mixture, std::uint64_t seed,
         std::uint64_t stream)
      : sampler_(sampler), mixture_(mixture), seed_(Random(seed, stream).next()) {}

  // A collective. It makes some more draws, but not many more than it takes to have `goal`.
  void draw_towards(double goal, Worker& worker, RankTurns& ranks, VertexSums& by_vertex);

  double draws() const { return draws_; }
  double work() const { return work_; }
  // An estimate of the work of listing all embeddings, after Knuth.
  double listing_work() const { return listing_work_ / draws_; }
  double mean() const { return static_cast<double>(sum_ / draws_); }
  double standard_error() const;
  // The number of equal draws that would be as precise.
  double effective_draws() const;
  // The share of the sum that is due to the largest draw.
  double largest_share() const { return sum_ > 0 ? static_cast<double>(largest_ / sum_) : 1; }
  // With this confidence there are no more embeddings, if all draws have failed.
  double upper_bound(double confidence) const;

  // The variance of one draw of any mixture, over the square of the mean.
  double relative_variance(std::size_t mixture) const;
  const EmbeddingSampler& sampler() const { return sampler_; }
  std::size_t mixture() const { return mixture_; }

 private:
  void draw_chunk(std::uint64_t chunk, std::span<double> sums, VertexSums& by_vertex) const;

  const EmbeddingSampler& sampler_;
  std::size_t mixture_;
  std::uint64_t seed_;
  std::uint64_t chunks_ = 0;
  double draws_ = 0;
  double work_ = 0;
  double listing_work_ = 0;
  // A square may not fit a double.
  long double sum_ = 0;
  long double largest_ = 0;
  std::array<long double, kGuidedShares.size()> squares_{};  // As each mixture would give them.
};

}  // namespace lode::internal
