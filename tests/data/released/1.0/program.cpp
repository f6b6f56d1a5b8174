// A program written for release 1.0, which uses every name in that release's header. It must keep
// compiling and passing as it is: if it fails, mend the library.
#include <lode/lode.h>

#include <algorithm>
#include <iostream>
#include <stdexcept>

namespace {

using Options = lode::MineOptions;
using Texts = std::vector<std::string>;

// Spells a pattern in a way that does not depend on how its vertices are numbered.
std::string describe(const lode::MinedPattern& pattern, bool directed) {
  const lode::Graph& graph = pattern.graph;
  Texts parts = graph.edges.empty() ? graph.vertices : Texts();
  for (const lode::Graph::Edge& edge : graph.edges) {
    std::string from = graph.vertices.at(edge.from);
    std::string to = graph.vertices.at(edge.to);
    if (!directed && to < from) from.swap(to);
    parts.push_back(from.append(edge.label).append(to));
  }
  std::ranges::sort(parts);
  std::string text;
  for (const std::string& part : parts) text.append(part).append(" ");
  text.append("*").append(std::to_string(pattern.support));
  for (const std::size_t position : pattern.occurrences) {
    text.append(" @").append(std::to_string(position));
  }
  return text;
}

void check(bool holds, const std::string& what) {
  if (!holds) throw std::logic_error(what);
}

void expect(std::span<const lode::Graph> graphs, const Options& options, Texts expected) {
  Texts found;
  const bool is_complete = lode::mine(graphs, options, [&](const lode::MinedPattern& pattern) {
    found.push_back(describe(pattern, options.directed));
  });
  std::ranges::sort(found);
  std::ranges::sort(expected);
  std::string message = "expected";
  for (const std::string& text : expected) message.append("\n  ").append(text);
  message.append("\nbut found");
  for (const std::string& text : found) message.append("\n  ").append(text);
  check(is_complete && found == expected, message);
}

void check_options() {
  const lode::Graph path{{"A", "B", "C"}, {{0, 1, "-"}, {1, 2, "="}}};
  const lode::Graph turned{{"A", "B"}, {{.from = 1, .to = 0, .label = "-"}}};
  const std::vector<lode::Graph> graphs = {path, turned, path};
  expect(graphs, {}, {"A-B *3", "B=C *2", "A-B B=C *2"});
  expect(graphs, {.support = 3, .setting = Options::Setting::kDatabase}, {"A-B *3"});
  expect(graphs, {.directed = true}, {"A-B *2", "B-A *1", "B=C *2", "A-B B=C *2"});
  expect(graphs, {.support = 3, .min_edges = 0}, {"A *3", "B *3", "A-B *3"});
  expect(graphs, {.min_edges = 2}, {"A-B B=C *2"});
  expect(graphs, {.max_edges = 1}, {"A-B *3", "B=C *2"});
  expect(graphs, {.max_vertices = 2, .selection = Options::Selection::kAll}, {"A-B *3", "B=C *2"});
  expect(graphs, {.selection = Options::Selection::kClosed}, {"A-B *3", "A-B B=C *2"});
  expect(graphs, {.selection = Options::Selection::kMaximal}, {"A-B B=C *2"});
  expect(graphs, {.top = 1, .threads = 1}, {"A-B *3"});
  expect(graphs, {.min_edges = 2, .occurrences = true, .threads = 2}, {"A-B B=C *2 @0 @2"});

  // The repeated edge is merged, the self-loop is dropped, and the label defaults to "0".
  const std::vector<lode::Graph> pairs = {{{"A", "B", "A", "B"}, {{0, 1}, {0, 1}, {2, 3}, {3, 3}}}};
  expect(pairs, {}, {"A0B *1"});
  expect(pairs, {.setting = Options::Setting::kNetwork}, {"A0B *2"});

  // A triangle with a tail holds a cycle, a star and a path of three edges each.
  const std::vector<lode::Graph> paw = {{{"A", "A", "A", "A"}, {{0, 1}, {1, 2}, {2, 0}, {0, 3}}}};
  const std::string three = "A0A A0A A0A *1";
  expect(paw, {.min_edges = 3, .max_edges = 3, .shape = Options::Shape::kGraphs}, Texts(3, three));
  expect(paw, {.min_edges = 3, .shape = Options::Shape::kTrees}, Texts(2, three));
  expect(paw, {.min_edges = 3, .shape = Options::Shape::kPaths}, Texts(1, three));
}

template <class Exception>
bool throws(const lode::Graph& graph, const Options& options,
            const std::function<void(const lode::MinedPattern&)>& on_pattern) try {
  lode::mine({&graph, 1}, options, on_pattern);
  return false;
} catch (const Exception&) {
  return true;
}

void check_endings() {
  const lode::Graph path{{"A", "B", "C"}, {{0, 1}, {1, 2}}};
  std::stop_source stop;
  int calls = 0;
  const auto stop_at_once = [&](const lode::MinedPattern&) {
    ++calls;
    stop.request_stop();
  };
  check(!lode::mine({&path, 1}, {.stop = stop.get_token()}, stop_at_once) && calls == 1,
        "a stop must end the run");

  const auto ignore = [](const lode::MinedPattern&) {};
  check(throws<std::runtime_error>({{"A"}, {{0, 1}}}, {}, ignore), "a bad graph must throw");
  check(throws<std::runtime_error>(
            path, {.setting = Options::Setting::kNetwork, .occurrences = true}, ignore),
        "bad options must throw");
  struct OwnError : std::exception {};
  check(throws<OwnError>(path, {}, [](const lode::MinedPattern&) { throw OwnError(); }),
        "the callback's exception must be passed on");
}

}  // namespace

int main() try {
  check_options();
  check_endings();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
