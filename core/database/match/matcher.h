#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <functional>
#include "core/database/index/graph_store.h"
#include "core/pattern/pattern.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

// Finds one embedding of a pattern in a graph, by backtracking in memory linear in the two. Twins
// are tried once, in the graph and in the pattern. Use one matcher on each thread.
class Matcher {
 public:
  // Plans the search. The pattern needs an edge, and is not needed afterwards.
  void prepare(const Pattern& pattern);

  // `graph` is a position in store.graphs. The worker is used only to check for cancellation.
  bool find(const GraphStore& store, std::uint32_t graph, const Worker& worker);

  // Calls `visit` for each embedding until it returns false. No twins are skipped.
  void for_each(const GraphStore& store, std::uint32_t graph, const Worker& worker,
                const std::function<bool()>& visit);

  // The number of embeddings in which twins of the pattern have ascending images. Every copy of the
  // pattern has equally many. Throws LimitError if it does not fit.
  std::uint64_t count_maps(const GraphStore& store, std::uint32_t graph, const Worker& worker);

  VertexId vertices() const { return static_cast<VertexId>(steps_.size()); }

  // After a successful find(), or during a visit.
  Image image_of(VertexId vertex) const { return steps_[step_of_[vertex]].image; }

 private:
  // An edge from the vertex of an earlier step, with the ordinal of its type.
  struct Link {
    std::uint32_t step;
    std::uint32_t ordinal;
  };

  struct Step {
    TypeMask types = 0;
    TypeMask repeated_types = 0;
    std::uint32_t degree = 0;
    bool follows_twin = false;
    std::uint32_t first_link = 0;  // The first link supplies images, and the others check them.
    std::uint32_t end_link = 0;
    std::uint32_t end_loop = 0;  // The loops follow the links.

    Image image = 0;
    std::span<const Image> untried;
  };

  enum class Goal { kFind, kVisit, kCount };

  void count_last_steps();
  void add_step(const Pattern& pattern, VertexId vertex);
  bool search(const GraphStore& store, std::uint32_t graph, const Worker& worker);
  bool complete(const Worker& worker);
  std::span<const Image> choices(std::uint32_t step, Image source, std::uint32_t ordinal);
  void open(std::uint32_t step);
  bool fits(std::uint32_t step, Image image) const;
  std::uint8_t& used(Image image) { return used_[image - first_vertex_]; }

  LabelId root_label_ = 0;
  std::vector<Step> steps_;
  std::vector<Link> links_;
  std::vector<std::uint32_t> step_of_;

  // The steps from this one on are twins without edges between them, so they can be counted at
  // once.
  std::uint32_t first_of_last_steps_ = 0;

  Goal goal_ = Goal::kFind;
  const std::function<bool()>* visit_ = nullptr;
  std::uint64_t maps_ = 0;
  const GraphStore* store_ = nullptr;
  Image first_vertex_ = 0;
  std::vector<std::uint8_t> used_;
  RawVector<Image> choices_;
};

}  // namespace lode::internal
