#include "core/counting/colours/estimate.h"

#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace lode::internal {

double colourful_chance(std::uint32_t vertices) {
  double chance = 1;
  for (std::uint32_t free = vertices; free > 0; --free) {
    chance *= static_cast<double>(free) / vertices;
  }
  return chance;
}

void Estimate::add(double sample) {
  const double step = sample - mean_;
  mean_ += step / static_cast<double>(++samples_);
  squares_ += step * (sample - mean_);
}

std::optional<double> Estimate::standard_error() const {
  if (samples_ < 2) return std::nullopt;
  return std::sqrt(squares_ / static_cast<double>(samples_ - 1) / static_cast<double>(samples_));
}

std::optional<double> Estimate::margin(double confidence) const {
  const std::optional<double> error = standard_error();
  if (!error) return std::nullopt;
  const boost::math::students_t distribution(static_cast<double>(samples_ - 1));
  return *error * quantile(complement(distribution, (1 - confidence) / 2));
}

}  // namespace lode::internal
