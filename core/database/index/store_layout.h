#pragma once

#include "core/database/index/graph_store.h"
#include "core/database/index/typed_graph.h"

namespace lode::internal {

// Which store a graph goes to, and which arrays each store has.
class StoreLayout {
 public:
  StoreLayout(const GraphSet& graphs, const EdgeTypes& types, const StoreOptions& options);

  bool takes(GraphId graph) const { return !options_.takes || options_.takes(graph); }
  Form form_of(const TypedGraph& graph) const;
  // The range of forms that a graph of so many vertices may get.
  Form narrowest() const { return options_.narrowest; }
  Form widest(std::size_t vertices) const;

  bool has_slots(Form form) const { return has_slots_ && form == Form::kOneWord; }
  bool has_ordinals() const { return has_ordinals_; }
  bool has_origins() const { return options_.keeps_origins; }

  // Appends the graph's vertices and runs. `runs` counts those that the store has.
  void append(const TypedGraph& graph, GraphId id, GraphStore& store, std::size_t& runs) const;

 private:
  Form form_for(std::size_t component) const;

  StoreOptions options_;
  bool has_slots_ = false;
  bool has_ordinals_ = false;
};

}  // namespace lode::internal
