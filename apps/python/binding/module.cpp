// The package's private module. apps/python/lode/_core.pyi describes it.

#include <lode/tools.h>
#include <pybind11/stl.h>

#include "apps/python/binding/graph_batch.h"
#include "apps/python/binding/job.h"
#include "apps/python/binding/options.h"

namespace lode::python {
namespace {

namespace py = pybind11;
using Indices = std::vector<PatternStore::Index>;

template <class Work>
auto without_gil(const Work& work) {
  const py::gil_scoped_release released;
  return work();
}

// Paths and the texts of files need not be UTF-8.
py::object text_of(const std::string& text) {
  return py::bytes(text).attr("decode")("utf-8", "replace");
}

template <class Number>
py::bytes as_bytes(const std::vector<Number>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

void translate_error(
    std::exception_ptr thrown) try {  // NOLINT(performance-unnecessary-value-param): pybind11's.
  if (thrown) std::rethrow_exception(thrown);
} catch (const Error& error) {
  const char* const name = dynamic_cast<const UsageError*>(&error) != nullptr    ? "UsageError"
                           : dynamic_cast<const InputError*>(&error) != nullptr  ? "InputError"
                           : dynamic_cast<const OutputError*>(&error) != nullptr ? "OutputError"
                           : dynamic_cast<const LimitError*>(&error) != nullptr  ? "LimitError"
                           : dynamic_cast<const Stopped*>(&error) != nullptr     ? "Stopped"
                                                                                 : "Error";
  const py::object type = py::module_::import("lode._errors").attr(name);
  const py::object raised = type(text_of(with_keywords(error.message())));
  if (!error.file().empty()) raised.attr("file") = text_of(error.file());
  if (error.line() > 0) raised.attr("line") = error.line();
  PyErr_SetObject(type.ptr(), raised.ptr());
}

py::dict summary_of(const RunSummary& run, const std::vector<Message>& notes) {
  py::list texts;
  for (const Message& note : notes) texts.append(text_of(with_keywords(note)));
  return py::dict(py::arg("complete") = run.complete, py::arg("stats") = text_of(run.stats),
                  py::arg("notes") = texts);
}

py::dict summary_of(const MiningResult& result) {
  py::dict summary = summary_of(*result.run, result.notes);
  summary["support"] = result.support;
  summary["patterns"] = result.patterns;
  summary["focus"] = text_of(result.focus);
  summary["tests"] = result.tests;
  summary["level"] = result.level;
  return summary;
}

py::dict summary_of(const CountingResult& result) {
  py::list counts;
  for (const Result<Count>& count : result.counts) {
    counts.append(py::make_tuple(text_of(count->name), count->estimate, count->standard_error,
                                 count->interval, static_cast<int>(count->method),
                                 count->iterations, count->automorphisms, count->is_given_up,
                                 from_graph(count->graph), count->per_vertex));
  }
  py::dict summary = summary_of(*result.run, result.notes);
  summary["counts"] = counts;
  return summary;
}

py::dict info_of(const Dataset& dataset) {
  const DatasetInfo& info = dataset.info();
  using py::literals::operator""_a;
  return py::dict("name"_a = text_of(info.name), "format"_a = info.format,
                  "setting"_a = info.setting == Setting::kDatabase ? "database" : "network",
                  "directed"_a = info.directed, "graphs"_a = info.graphs,
                  "vertices"_a = info.vertices, "edges"_a = info.edges,
                  "vertex_labels"_a = info.vertex_labels, "edge_labels"_a = info.edge_labels,
                  "classes"_a = info.classes, "repeated_edges"_a = info.repeated_edges,
                  "self_loops"_a = info.self_loops, "skipped"_a = info.skipped_records);
}

py::tuple pattern_at(const PatternStore& store, PatternStore::Index index) {
  const Pattern pattern = store.pattern(index);
  py::list embeddings;
  for (const Embedding& embedding : pattern.embeddings) {
    embeddings.append(py::make_tuple(embedding.graph, embedding.vertices));
  }
  return py::make_tuple(from_graph(pattern.graph), pattern.support, pattern.exact,
                        pattern.occurrences, embeddings, pattern.class_support, pattern.smarts,
                        pattern.log10_p, pattern.odds_ratio);
}

// The inverse of pattern_at().
void add_pattern(PatternStore& store, const py::tuple& fields) {
  Pattern pattern{to_graph(fields[0]),
                  fields[1].cast<std::uint64_t>(),
                  fields[2].cast<bool>(),
                  fields[3].cast<std::vector<std::size_t>>(),
                  {},
                  fields[5].cast<std::vector<std::uint64_t>>(),
                  fields[6].cast<std::string>(),
                  fields[7].cast<std::optional<double>>(),
                  fields[8].cast<std::optional<double>>()};
  for (const auto& [graph, vertices] :
       fields[4].cast<std::vector<std::pair<std::size_t, Indices>>>()) {
    pattern.embeddings.push_back({graph, vertices});
  }
  store.add(pattern);
}

py::tuple match_all(const Job& job, const Dataset& patterns, const Dataset& graphs,
                    const MatchingOptions& options) {
  std::vector<std::uint32_t> rows;
  std::vector<std::uint32_t> columns;
  std::vector<std::uint64_t> copies;
  std::vector<std::tuple<std::size_t, std::size_t, std::vector<std::uint32_t>>> embeddings;
  const auto add = [&](const Match& found) {
    rows.push_back(static_cast<std::uint32_t>(found.graph));
    columns.push_back(static_cast<std::uint32_t>(found.pattern));
    if (options.counts) copies.push_back(found.copies);
    for (const Embedding& embedding : found.embeddings) {
      embeddings.emplace_back(found.pattern, found.graph, embedding.vertices);
    }
  };
  without_gil([&] { return match(patterns, graphs, options, add, job.run()); });
  return py::make_tuple(as_bytes(rows), as_bytes(columns), as_bytes(copies), embeddings);
}

void bind_data(py::module_& module) {
  py::class_<RunOptions>(module, "RunOptions").def(py::init(&take_run_options));
  py::class_<ReadOptions>(module, "ReadOptions")
      .def(py::init(&take_read_options))
      .def("prepare",
           [](ReadOptions& reading, const MiningOptions& options) { prepare(reading, options); });
  py::class_<MiningOptions>(module, "MiningOptions").def(py::init(&take_mining_options));
  py::class_<MatchingOptions>(module, "MatchingOptions").def(py::init(&take_matching_options));
  py::class_<CountingOptions>(module, "CountingOptions").def(py::init(&take_counting_options));
  py::class_<Dataset>(module, "Dataset")
      .def("info", &info_of)
      .def("graph", [](const Dataset& dataset,
                       std::size_t graph) { return from_graph(dataset.graph(graph)); })
      .def("graph_id", &Dataset::graph_id)
      .def("class_sizes",
           [](const Dataset& dataset) {
             std::unordered_map<std::string, std::uint64_t> sizes;
             for (std::size_t graph = 0; graph < dataset.info().graphs; ++graph) {
               ++sizes[dataset.graph_class(graph)];
             }
             std::vector<std::uint64_t> in_order;
             for (const std::string& name : dataset.info().classes) in_order.push_back(sizes[name]);
             return in_order;
           })
      .def("vertex_id", &Dataset::vertex_id);
  py::class_<GraphBatch>(module, "GraphBatch")
      .def(py::init())
      .def("add_graph", &GraphBatch::add_graph)
      .def("add_pickle", &GraphBatch::add_pickle)
      .def("add_molecule", &GraphBatch::add_molecule)
      .def("add_patterns",
           [](GraphBatch& batch, const PatternStore& store, const Indices& indices) {
             for (const PatternStore::Index index : indices) {
               batch.graphs.push_back(store.graph(index));
             }
           })
      .def("are_alike",
           [](const GraphBatch& batch) {
             const auto same_atom = [](const auto& a, const auto& b) {
               return std::tie(a.number, a.charge, a.is_aromatic) ==
                      std::tie(b.number, b.charge, b.is_aromatic);
             };
             const auto same_bond = [](const auto& a, const auto& b) {
               return std::tie(a.from, a.to, a.type) == std::tie(b.from, b.to, b.type);
             };
             return std::ranges::all_of(batch.molecules, [&](const Molecule& molecule) {
               return std::ranges::equal(molecule.atoms, batch.molecules[0].atoms, same_atom) &&
                      std::ranges::equal(molecule.bonds, batch.molecules[0].bonds, same_bond);
             });
           })
      .def_readwrite("ids", &GraphBatch::ids)
      .def_readwrite("classes", &GraphBatch::classes)
      .def_readwrite("smiles", &GraphBatch::smiles)
      .def_readwrite("has_vertex_labels", &GraphBatch::has_vertex_labels)
      .def_readwrite("has_edge_labels", &GraphBatch::has_edge_labels);
  py::class_<PatternStore>(module, "PatternStore")
      .def(py::init(&PatternStore::load))
      .def("__len__", &PatternStore::size)
      .def("add", &add_pattern)
      .def("pattern", &pattern_at)
      .def("support", &PatternStore::support)
      .def("edges", &PatternStore::edges)
      .def("sorted",
           [](const PatternStore& store, Indices indices) {
             without_gil([&] { store.sort(indices); });
             return as_bytes(indices);
           })
      .def("dump", [](const PatternStore& store, const Indices& indices) {
        return py::bytes(without_gil([&] { return store.dump(indices); }));
      });
}

void bind_jobs(py::module_& module) {
  const py::call_guard<py::gil_scoped_release> released;
  py::class_<Job>(module, "Job")
      .def(py::init<RunOptions>())
      .def("stop", &Job::stop, released)
      .def(
          "write_trace", [](const Job& job) { job.run().write_trace(); }, released)
      .def("take_patterns", &Job::take_patterns, released)
      .def("take_messages",
           [](Job& job) {
             py::list messages;
             for (const auto& [severity, message] : job.take_messages()) {
               messages.append(
                   py::make_tuple(severity == Severity::kWarning, text_of(with_keywords(message))));
             }
             return messages;
           })
      .def("progress",
           [](Job& job) {
             const Progress now = job.progress();
             return py::make_tuple(static_cast<int>(now.stage), now.patterns, now.support,
                                   now.templates_left, now.error);
           })
      .def(
          "read",
          [](const Job& job, const std::string& path, const ReadOptions& options) {
            return read(path, options, job.run());
          },
          released)
      .def(
          "make_dataset",
          [](const Job& job, const GraphBatch& batch, const ReadOptions& options) {
            return make_dataset(batch.list(), options, job.run());
          },
          released)
      .def(
          "convert",
          [](const Job& job, const Dataset& dataset, const std::string& path,
             const std::string& format) {
            convert(dataset, {.format = format},
                    format == "tudataset" ? Output::folder(path) : Output(path), job.run());
          },
          released)
      .def("mine",
           [](Job& job, const Dataset& dataset, const MiningOptions& options,
              std::size_t most_held) {
             return summary_of(*without_gil([&] { return job.mine(dataset, options, most_held); }));
           })
      .def("mine_to_file",
           [](const Job& job, const Dataset& dataset, const MiningOptions& options,
              const std::string& path) {
             return summary_of(
                 *without_gil([&] { return mine(dataset, options, Output(path), job.run()); }));
           })
      .def("match", &match_all)
      .def(
          "match_to_file",
          [](const Job& job, const Dataset& patterns, const Dataset& graphs,
             const MatchingOptions& options, const std::string& path) {
            match(patterns, graphs, options, Output(path), job.run());
          },
          released)
      .def("count",
           [](const Job& job, const Dataset& network, const Templates& templates,
              const CountingOptions& options) {
             return summary_of(
                 *without_gil([&] { return count(network, templates, options, job.run()); }));
           })
      .def(
          "report",
          [](const Job& job, const Dataset& patterns, const std::optional<Dataset>& graphs,
             const std::string& path, const std::string& format, std::uint64_t most) {
            return report(patterns, {.format = format, .max_patterns = most, .graphs = graphs},
                          Output(path), job.run());
          },
          released);
  py::class_<Templates>(module, "Templates")
      .def(py::init<const std::string&>())
      .def(py::init<const Dataset&>())
      .def_static("all_trees", &Templates::all_trees);
}

}  // namespace

}  // namespace lode::python

PYBIND11_MODULE(_core, module) {
  pybind11::register_local_exception_translator(&lode::python::translate_error);
  lode::python::bind_data(module);
  lode::python::bind_jobs(module);
  module.def("lay_out",
             [](pybind11::handle graph) { return lode::lay_out(lode::python::to_graph(graph)); });
  module.attr("version") = lode::version();
  module.attr("rdkit_version") = LODE_RDKIT_VERSION;
}
