#pragma once

#include <gtest/gtest.h>

#include <mutex>

#include "core/pattern/sink.h"
#include "tests/support/oracle.h"

namespace lode::internal::test {

inline TestGraph to_test_graph(const Pattern& pattern, const GraphSet& graphs) {
  TestGraph graph;
  for (VertexId vertex = 0; vertex < pattern.vertex_count(); ++vertex) {
    graph.labels.emplace_back(graphs.vertex_labels.text(pattern.label(vertex)));
  }
  for (const CodeEdge& edge : pattern.edges()) {
    const EdgeType& type = pattern.types()[edge.type];
    graph.edges.push_back({type.incoming ? edge.to : edge.from, type.incoming ? edge.from : edge.to,
                           std::string(graphs.edge_labels.text(type.labels.edge))});
  }
  return graph;
}

// Keeps everything that a miner reports.
class Collector : public PatternSink {
 public:
  struct Item {
    TestGraph graph;
    Answer answer;
    Embeddings embeddings;
  };

  explicit Collector(const GraphSet& graphs) : graphs_(&graphs) {}

  std::unique_ptr<Lane> open_lane() override { return std::make_unique<CollectingLane>(*this); }

  const std::vector<Item>& items() const { return items_; }

  Answers answers() const {
    Answers answers;
    for (const Item& item : items_) {
      const std::string name = canonical_name(item.graph, graphs_->directed);
      EXPECT_TRUE(answers.emplace(name, item.answer).second) << "reported twice: " << name;
    }
    return answers;
  }

 private:
  class CollectingLane : public Lane {
   public:
    explicit CollectingLane(Collector& owner) : owner_(&owner) {}

    bool add(const FoundPattern& found) override {
      held_.push_back({to_test_graph(found.pattern, *owner_->graphs_),
                       {found.support, {found.graphs.begin(), found.graphs.end()}},
                       {found.embeddings.begin(), found.embeddings.end()}});
      return held_.size() >= 50;
    }

    bool needs_flush() const override { return !held_.empty(); }

    void flush() override {
      const std::lock_guard lock(owner_->mutex_);
      owner_->items_.insert(owner_->items_.end(), held_.begin(), held_.end());
      held_.clear();
    }

   private:
    Collector* owner_;
    std::vector<Item> held_;
  };

  const GraphSet* graphs_;
  std::mutex mutex_;
  std::vector<Item> items_;
};

}  // namespace lode::internal::test
