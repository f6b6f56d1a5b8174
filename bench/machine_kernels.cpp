// Measures the peak arithmetic and memory rates of one core, for comparison with tree counting.
#include <benchmark/benchmark.h>
#include <array>
#include <cstring>
#include <vector>

namespace lode::internal {
namespace {

using FourDoubles = double __attribute__((vector_size(32)));

#ifdef __x86_64__
#define LODE_WITH_FMA __attribute__((target_clones("fma", "default")))
#else
#define LODE_WITH_FMA
#endif

constexpr std::size_t kChains = 10;

LODE_WITH_FMA double multiply_add(const double* values, std::size_t size) {
  std::array<FourDoubles, kChains> sums{};
  for (std::size_t i = 0; i + 4 * kChains <= size; i += 4 * kChains) {
    for (std::size_t chain = 0; chain < kChains; ++chain) {
      FourDoubles next;
      std::memcpy(&next, values + i + 4 * chain, sizeof next);
      sums[chain] += next * 1.5;
    }
  }
  FourDoubles total{};
  for (const FourDoubles& sum : sums) total += sum;
  return total[0] + total[1] + total[2] + total[3];
}

// Small sizes fit the level-1 cache and are bound by arithmetic. Large ones are bound by memory
// bandwidth.
void read_and_multiply_add(benchmark::State& state) {
  const std::vector<double> values(static_cast<std::size_t>(state.range(0)) / sizeof(double), 1);
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(multiply_add(values.data(), values.size()));
    benchmark::ClobberMemory();
  }
  state.SetBytesProcessed(static_cast<std::int64_t>(state.iterations()) * state.range(0));
  state.counters["flop"] = {2.0 * static_cast<double>(values.size()),
                            benchmark::Counter::kIsIterationInvariantRate};
}
BENCHMARK(read_and_multiply_add)->Arg(25'600)->Arg(512'000)->Arg(256'000'000);

}  // namespace

}  // namespace lode::internal
