
#include <algorithm>
#include <mutex>
#include <numbers>
#include <optional>

#include "core/api/src/mining/destination.h"
#include "core/io/chemistry/smarts.h"
#include "runtime/scheduler/task.h"
#include "runtime/simulation/timed_step.h"

namespace lode::internal {
namespace {

using OnPattern = std::function<void(const lode::Pattern&)>;

class CallbackDestination : public Destination, private PatternSink {
 public:
  CallbackDestination(const OnPattern& on_pattern, const DatasetState& dataset,
                      std::stop_token stop, bool is_traced)
      : on_pattern_(on_pattern), dataset_(dataset), stop_(std::move(stop)), is_traced_(is_traced) {}

  std::string form() const override { return "callback"; }
  bool shows_classes() const override { return true; }
  bool share(const GraphSet& /*graphs*/, Cluster& /*cluster*/) override { return false; }
  PatternSink* open_sink(const GraphSet& graphs) override {
    graphs_ = &graphs;
    return this;
  }
  std::string describe() const override { return "set"; }

 private:
  class CallbackLane : public Lane {
   public:
    explicit CallbackLane(CallbackDestination& destination) : destination_(&destination) {}
    bool add(const FoundPattern& found) override {
      update_graph(found.pattern, *destination_->graphs_);
      destination_->fill_in(found, last_);
      destination_->deliver(last_);
      return false;
    }

   private:
    // A pattern usually differs from the one before only in its last edges.
    void update_graph(const Pattern& pattern, const GraphSet& graphs) {
      const std::span<const CodeEdge> code = pattern.edges();
      Graph& graph = last_.graph;
      const auto shared =
          static_cast<std::size_t>(std::ranges::mismatch(code, code_).in1 - code.begin());
      for (; code_.size() > shared; code_.pop_back()) {
        graph.edges.pop_back();
        if (code_.back().forward()) graph.vertices.pop_back();
      }
      last_.unchanged_edges = shared;
      last_.unchanged_vertices = shared == 0 ? 0 : graph.vertices.size();
      if (shared == 0) graph.vertices = {std::string(graphs.vertex_labels.text(pattern.label(0)))};
      for (const CodeEdge& edge : code.subspan(shared)) {
        const EdgeType& type = pattern.types()[edge.type];
        if (edge.forward()) graph.vertices.emplace_back(graphs.vertex_labels.text(type.labels.to));
        graph.edges.push_back({type.incoming ? edge.to : edge.from,
                               type.incoming ? edge.from : edge.to,
                               std::string(graphs.edge_labels.text(type.labels.edge))});
        code_.push_back(edge);
      }
    }

    CallbackDestination* destination_;
    lode::Pattern last_;
    std::vector<CodeEdge> code_;
  };

  std::unique_ptr<Lane> open_lane() override { return std::make_unique<CallbackLane>(*this); }

  // All but its graph.
  void fill_in(const FoundPattern& found, lode::Pattern& result) const {
    const Pattern& pattern = found.pattern;
    result.support = found.support;
    result.exact = found.exact;
    result.embeddings.clear();
    if (details().lists_graphs) result.occurrences.assign(found.graphs.begin(), found.graphs.end());
    if (!graphs_->class_of.empty() && !found.graphs.empty()) {
      result.class_support = graphs_->count_by_class(found.graphs);
    }
    const std::size_t width = pattern.vertex_count() + 1;
    for (std::size_t start = 0; start < found.embeddings.size(); start += width) {
      result.embeddings.push_back(to_embedding(found.embeddings.subspan(start, width)));
    }
    if (graphs_->are_molecules) result.smarts = to_smarts(pattern, *graphs_, details().whole_rings);
    if (const ClassSplit* const split = details().tested) {
      const ClassCounts holders = split->count(found.graphs);
      result.log10_p = split->test.log_p(holders) / std::numbers::ln10;
      result.odds_ratio = split->test.odds_ratio(holders);
    }
  }

  // In a network, images are numbered through all its graphs, and here each within its own.
  Embedding to_embedding(std::span<const std::uint32_t> record) const {
    const std::span<const std::uint64_t> first =
        dataset_.is_split() ? std::span(graphs_->vertex_names.first_vertices())
                            : std::span(graphs_->first_vertex);
    const std::uint64_t base = first[record[0]];
    const auto next_graph = std::ranges::upper_bound(first, base + record[1]);
    Embedding embedding{static_cast<std::size_t>(next_graph - first.begin() - 1), {}};
    for (const VertexId image : record.subspan(1)) {
      embedding.vertices.push_back(static_cast<VertexId>(base + image - first[embedding.graph]));
    }
    return embedding;
  }

  void deliver(const lode::Pattern& pattern) {
    std::unique_lock lock(mutex_, std::try_to_lock);
    if (!lock.owns_lock()) {
      const TimedStep waiting(TimedStep::kWait);
      lock.lock();
    }
    // Only a trace has a use for this step, which would read the clock twice for each pattern.
    std::optional<TimedStep> step;
    if (is_traced_) step.emplace(TimedStep::kExclusive);
    // The flag stays set if the callback throws.
    if (stop_.stop_requested() || std::exchange(has_failed_, true)) throw Cancelled();
    call_user(on_pattern_, pattern);
    has_failed_ = false;
    ++delivered_;
  }

  std::uint64_t patterns(std::uint64_t /*found*/) const override { return delivered_; }

  const OnPattern& on_pattern_;
  const DatasetState& dataset_;
  const GraphSet* graphs_ = nullptr;
  std::stop_token stop_;
  bool is_traced_;
  std::mutex mutex_;
  bool has_failed_ = false;
  std::uint64_t delivered_ = 0;
};

}  // namespace

std::unique_ptr<Destination> to_callback(const OnPattern& on_pattern, const DatasetState& dataset,
                                         const MiningOptions& options, const Job& job) {
  if (!on_pattern) throw UsageError("the callback is empty; give one, or leave it out");
  refuse_output_options(options);
  if (options.embeddings > 0 && dataset.is_split() && job.run().is_root()) {
    dataset.require_vertex_ids();
  }
  // The Run's token, and not the job's: patterns within max_patterns must still arrive after that
  // limit has stopped the job. Other ranks deliver nothing.
  return std::make_unique<CallbackDestination>(on_pattern, dataset, job.run().stop_token(),
                                               job.runtime().trace != nullptr);
}

}  // namespace lode::internal
