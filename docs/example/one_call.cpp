#include <lode/lode.h>

#include <iostream>

int main() {
  const std::vector<lode::Graph> molecules = {
      {{"C", "C", "O"}, {{0, 1, "single"}, {1, 2, "single"}}},
      {{"C", "C", "O", "O"}, {{0, 1, "single"}, {1, 2, "single"}, {1, 3, "double"}}}};
  std::stop_source stop;
  int patterns = 0;
  const auto print = [&](const lode::MinedPattern& pattern) {
    for (const std::string& label : pattern.graph.vertices) std::cout << label;
    std::cout << " in " << pattern.support << " graphs\n";
    if (++patterns == 1000) stop.request_stop();
  };
  const bool is_complete = lode::mine(molecules, {.support = 2, .stop = stop.get_token()}, print);
  return is_complete ? 0 : 1;
}
