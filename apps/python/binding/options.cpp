#include "apps/python/binding/options.h"

#include <pybind11/stl.h>
#include <algorithm>

namespace lode::python {
namespace {

namespace py = pybind11;

class Keywords {
 public:
  explicit Keywords(py::dict& keywords) : keywords_(keywords) {}

  template <class Field>
  void take(const char* name, Field& field) {
    const py::object value = pop(name);
    if (value.is_none()) return;
    try {
      field = convert(value, field);
    } catch (const py::cast_error&) {
      throw py::type_error(std::string(name) + ": " + std::string(py::repr(value)) +
                           " is not allowed; give " + kind_of(field));
    }
  }

  // The words are in the order of the enumerators.
  template <class Field>
  void take(const char* name, Field& field, const std::vector<std::string>& words) {
    std::string word;
    take(name, word);
    if (word.empty()) return;
    std::ranges::replace(word, '_', '-');
    const auto place = std::ranges::find(words, word);
    if (place == words.end()) {
      throw UsageError(Message(std::string(name) + ": " + quote_in_message(word) +
                               " is not allowed; give one of " +
                               std::string(py::repr(py::cast(words)))));
    }
    set_choice(field, place - words.begin());
  }

 private:
  py::object pop(const char* name) { return keywords_.attr("pop")(name, py::none()); }

  template <class Value>
  static Value convert(const py::object& value, const Value& /*field*/) {
    if constexpr (std::is_same_v<Value, Support>) {
      if (py::isinstance<py::bool_>(value)) throw py::cast_error();
      if (py::isinstance<py::str>(value)) return value.cast<std::string>();
      return py::hasattr(value, "__index__") ? Support(value.cast<std::int64_t>())
                                             : Support(value.cast<double>());
    } else if constexpr (std::is_same_v<Value, Graph>) {
      return to_graph(value);
    } else if constexpr (std::is_same_v<Value, std::string>) {
      return (py::hasattr(value, "__fspath__") ? value.attr("__fspath__")() : value)
          .cast<std::string>();
    } else {
      return value.cast<Value>();
    }
  }
  template <class Value>
  static Value convert(const py::object& value, const std::optional<Value>& /*field*/) {
    return convert(value, Value{});
  }

  template <class Value>
  static std::string kind_of(const Value& /*field*/) {
    return std::is_same_v<Value, Support>    ? "a count, a share, or a text such as '5%'"
           : std::is_same_v<Value, bool>     ? "True or False"
           : std::is_integral_v<Value>       ? "a whole number that is not negative"
           : std::is_floating_point_v<Value> ? "a number"
                                             : "a text";
  }
  template <class Value>
  static std::string kind_of(const std::optional<Value>& /*field*/) {
    return kind_of(Value{});
  }

  template <class Choice>
  static void set_choice(Choice& field, std::ptrdiff_t number) {
    field = static_cast<Choice>(number);
  }
  template <class Choice>
  static void set_choice(std::optional<Choice>& field, std::ptrdiff_t number) {
    field = static_cast<Choice>(number);
  }

  py::dict& keywords_;
};

}  // namespace

RunOptions take_run_options(py::dict& keywords) {
  Keywords given(keywords);
  RunOptions options;
  given.take("threads", options.threads);
  given.take("queue", options.queue);
  given.take("order", options.order);
  given.take("split", options.split);
  given.take("pin", options.pin);
  given.take("trace", options.trace);
  given.take("time_limit", options.time_limit);
  given.take("memory_limit", options.memory_limit);
  return options;
}

ReadOptions take_read_options(py::dict& keywords) {
  Keywords given(keywords);
  ReadOptions options;
  given.take("directed", options.directed);
  given.take("ignore_vertex_labels", options.ignore_vertex_labels);
  given.take("ignore_edge_labels", options.ignore_edge_labels);
  given.take("vertex_ids", options.vertex_ids);
  given.take("atom_labels", options.atom_labels);
  given.take("input_format", options.input_format);
  given.take("encoding", options.encoding);
  given.take("skip_invalid", options.skip_invalid);
  given.take("columns", options.columns);
  given.take("separator", options.separator);
  given.take("header", options.header);
  given.take("two_mode", options.two_mode);
  given.take("vertex_labels", options.vertex_labels);
  given.take("vertex_attribute", options.vertex_attribute);
  given.take("edge_attribute", options.edge_attribute);
  given.take("partitions", options.partitions);
  given.take("partition_file", options.partition_file);
  given.take("parallel_edges", options.parallel_edges, {"keep", "first", "join"});
  given.take("self_loops", options.self_loops, {"drop", "keep"});
  given.take("setting", options.setting, {"database", "network"});
  given.take("distribute", options.distribute, {"patterns", "data"});
  given.take("balance", options.balance, {"edges", "graphs"});
  return options;
}

MiningOptions take_mining_options(py::dict& keywords) {
  Keywords given(keywords);
  MiningOptions options;
  given.take("support", options.support);
  given.take("top", options.top);
  given.take("no_ties", options.no_ties);
  given.take("closed", options.closed);
  given.take("maximal", options.maximal);
  given.take("min_edges", options.min_edges);
  given.take("max_edges", options.max_edges);
  given.take("max_vertices", options.max_vertices);
  given.take("max_patterns", options.max_patterns);
  given.take("occurrences", options.occurrences);
  given.take("embeddings", options.embeddings);
  given.take("lower_bounds", options.lower_bounds);
  given.take("format", options.format);
  given.take("sorted", options.sorted);
  given.take("count_only", options.count_only);
  given.take("checkpoint", options.checkpoint);
  given.take("containing", options.containing);
  given.take("containing_graph", options.containing_graph);
  given.take("whole_rings", options.whole_rings);
  given.take("focus", options.focus);
  given.take("focus_support", options.focus_support);
  given.take("other_support", options.other_support);
  given.take("significant", options.significant);
  given.take("shape", options.shape, {"graphs", "trees", "paths"});
  given.take("setting", options.setting, {"database", "network"});
  given.take("bounds", options.bounds, {"both", "upper", "none"});
  given.take("by", options.by, {"support", "p-value"});
  return options;
}

MatchingOptions take_matching_options(py::dict& keywords) {
  Keywords given(keywords);
  MatchingOptions options;
  given.take("embeddings", options.embeddings);
  given.take("format", options.format);
  given.take("warns_of_absent_labels", options.warns_of_absent_labels);
  given.take("counts", options.counts);
  given.take("whole_rings", options.whole_rings);
  return options;
}

CountingOptions take_counting_options(py::dict& keywords) {
  Keywords given(keywords);
  CountingOptions options;
  given.take("error", options.error);
  given.take("iterations", options.iterations);
  given.take("confidence", options.confidence);
  given.take("seed", options.seed);
  given.take("per_vertex", options.per_vertex);
  given.take("method", options.method, {"auto", "sampling", "colours", "exact"});
  return options;
}

std::string with_keywords(const Message& message) {
  return message.text([](std::string_view field, std::string_view value) {
    const std::string text(value);
    const bool is_number = text.find_first_not_of("0123456789") == std::string::npos;
    return std::string(field) + (text.empty()    ? ""
                                 : is_number     ? "=" + text
                                 : text == "yes" ? "=True"
                                 : text == "no"  ? "=False"
                                                 : "='" + text + "'");
  });
}

Graph to_graph(py::handle pair) {
  using Edge = std::tuple<std::uint32_t, std::uint32_t, std::string>;
  auto [vertices, edges] = pair.cast<std::pair<std::vector<std::string>, std::vector<Edge>>>();
  Graph graph{std::move(vertices), {}};
  graph.edges.reserve(edges.size());
  for (auto& [from, to, label] : edges) graph.edges.push_back({from, to, std::move(label)});
  return graph;
}

py::tuple from_graph(const Graph& graph) {
  py::list edges;
  for (const auto& [from, to, label] : graph.edges) edges.append(py::make_tuple(from, to, label));
  return py::make_tuple(graph.vertices, edges);
}

}  // namespace lode::python
