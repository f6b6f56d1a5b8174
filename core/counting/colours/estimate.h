#pragma once

#include <cstdint>
#include <optional>

namespace lode::internal {

// The chance that a copy's vertices all differ in colour.
double colourful_chance(std::uint32_t vertices);

// The mean of independent samples, and its uncertainty.
class Estimate {
 public:
  void add(double sample);

  std::uint64_t samples() const { return samples_; }
  double mean() const { return mean_; }
  // These two are empty until there are two samples.
  std::optional<double> standard_error() const;
  // The half-width of the confidence interval, by Student's t-distribution.
  std::optional<double> margin(double confidence) const;

 private:
  std::uint64_t samples_ = 0;
  double mean_ = 0;
  double squares_ = 0;  // About the mean, by Welford's method.
};

}  // namespace lode::internal
