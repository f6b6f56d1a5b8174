#include "core/api/include/lode/lode.h"
#include <fmt/format.h>
#include <mutex>
#include <unordered_map>
#include "core/base/error.h"
#include "core/database/miner.h"
#include "core/graph/graph_builder.h"
#include "core/mining/top.h"
#include "core/network/miner.h"
#include "runtime/scheduler/task.h"
#include "runtime/system/cores.h"

namespace lode {
using namespace internal;
namespace {

using OnPattern = std::function<void(const MinedPattern&)>;

// The builder would speak of lines and of command-line options.
void check_edges(const Graph& graph, std::size_t position, bool directed) {
  std::unordered_map<std::uint64_t, const std::string*> labels;
  for (const auto& [from, to, label] : graph.edges) {
    if (std::max(from, to) >= graph.vertices.size()) {
      throw InputError(
          fmt::format("graph {} has {} vertices, and an edge from {} to {}; number them from 0",
                      position, graph.vertices.size(), from, to));
    }
    const std::uint64_t pair = directed || from < to ? pack_pair(from, to) : pack_pair(to, from);
    if (from == to || *labels.emplace(pair, &label).first->second == label) continue;
    throw InputError(fmt::format("graph {} has two labels on the edge from {} to {}; keep one",
                                 position, from, to));
  }
}

GraphSet to_graph_set(std::span<const Graph> graphs, bool directed, const Parallel& parallel) {
  GraphBuilder builder("the graphs", {.directed = directed});
  for (std::size_t i = 0; i < graphs.size(); ++i) {
    parallel.check_stop();
    check_edges(graphs[i], i, directed);
    for (const std::string& label : graphs[i].vertices) {
      builder.add_vertex(builder.vertex_label(label), {}, i);
    }
    for (const auto& [from, to, label] : graphs[i].edges) {
      builder.add_edge(from, to, builder.edge_label(label), i);
    }
    builder.end_graph("", i);
  }
  return std::move(builder).finish(parallel).graphs;
}

class CallbackSink : public PatternSink {
 public:
  CallbackSink(const GraphSet& graphs, const OnPattern& on_pattern, std::stop_token stop)
      : graphs_(graphs), on_pattern_(on_pattern), stop_(std::move(stop)) {}

  std::unique_ptr<Lane> open_lane() override { return std::make_unique<CallbackLane>(*this); }

 private:
  class CallbackLane : public Lane {
   public:
    explicit CallbackLane(CallbackSink& sink) : sink_(&sink) {}

    bool add(const FoundPattern& found) override {
      sink_->deliver(found);
      return false;
    }

    void flush(const Exclusively& /*exclusively*/) override {}

   private:
    CallbackSink* sink_;
  };

  void deliver(const FoundPattern& found) {
    const Pattern& pattern = found.pattern;
    MinedPattern mined{{}, found.support, {found.graphs.begin(), found.graphs.end()}};
    for (VertexId vertex = 0; vertex < pattern.vertex_count(); ++vertex) {
      mined.graph.vertices.emplace_back(graphs_.vertex_labels.text(pattern.label(vertex)));
    }
    for (const CodeEdge& edge : pattern.edges()) {
      const EdgeType& type = pattern.types()[edge.type];
      mined.graph.edges.push_back({type.incoming ? edge.to : edge.from,
                                   type.incoming ? edge.from : edge.to,
                                   std::string(graphs_.edge_labels.text(type.labels.edge))});
    }
    const std::lock_guard lock(mutex_);
    // The flag stays set if the callback throws.
    if (stop_.stop_requested() || std::exchange(has_failed_, true)) throw Cancelled();
    on_pattern_(mined);
    has_failed_ = false;
  }

  const GraphSet& graphs_;
  const OnPattern& on_pattern_;
  std::stop_token stop_;
  std::mutex mutex_;
  bool has_failed_ = false;
};

}  // namespace

bool mine(std::span<const Graph> graphs, const MineOptions& options,
          const OnPattern& on_pattern) try {
  const bool is_database = options.setting == MineOptions::Setting::kDatabase;
  if (options.occurrences && !is_database) {
    throw UsageError("occurrences list graphs, and a network is one graph; leave them out");
  }
  const RuntimeOptions runtime{options.threads != 0 ? options.threads : usable_cores(),
                               options.stop};
  const GraphSet set = to_graph_set(graphs, options.directed, parallel_of(runtime));
  const auto run = [&](const Query& query, PatternSink* sink, Progress& progress) {
    const RunStats result = is_database ? mine_database(set, query, sink, progress, runtime)
                                        : mine_network(set, query, sink, progress, runtime);
    if (!result.runtime.complete) throw Stopped();
  };
  Query query{.min_support = options.support,
              .min_edges = options.min_edges,
              .max_edges = options.max_edges,
              .max_vertices = options.max_vertices,
              .occurrences = options.occurrences,
              .shape = static_cast<Shape>(options.shape),
              .selection = static_cast<Selection>(options.selection)};
  if (options.top > 0) {
    query = query_for_top(query, options.top, is_database ? set.size() : set.labels.size(),
                          [&](const Query& trial, Progress& progress) {
                            run(trial, nullptr, progress);
                            return progress.top->least();
                          });
  }
  CallbackSink sink(set, on_pattern, options.stop);
  Progress progress;
  run(query, &sink, progress);
  return true;
} catch (const Stopped&) {
  return false;
}

}  // namespace lode
