// Mines graphs from memory under a time limit, shows progress, and stops when it has seen enough.
#include <lode/mining.h>

#include <iostream>

int main() try {
  // A grid has more subgraphs than any run could list.
  constexpr std::uint32_t kSide = 8;
  lode::Graph grid{std::vector<std::string>(kSide * kSide, "cell"), {}};
  for (std::uint32_t cell = 0; cell < kSide * kSide; ++cell) {
    if (cell % kSide > 0) grid.edges.push_back({cell - 1, cell});
    if (cell >= kSide) grid.edges.push_back({cell - kSide, cell});
  }
  const std::vector<lode::Graph> graphs{grid, grid};

  const lode::Run run(
      {.threads = 2,
       .queue = "global",
       .time_limit = 60,
       .on_message = [](lode::Severity /*severity*/,
                        const lode::Message& message) { std::cerr << message.text() << '\n'; },
       .on_progress =
           [](const lode::Progress& progress) {
             std::cerr << progress.patterns << " patterns so far\n";
           }});
  int seen = 0;
  const auto result = lode::mine(
      lode::make_dataset({.graphs = graphs}), {.support = 2},
      [&](const lode::Pattern& /*pattern*/) {
        if (++seen == 1000) run.stop();
      },
      run);
  std::cout << result->patterns << (result->run->complete ? " in all\n" : " before the stop\n");
} catch (const lode::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
