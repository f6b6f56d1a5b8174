#include "core/database/match/matcher.h"
#include "core/base/error.h"

#include <algorithm>
#include <tuple>

namespace lode::internal {
namespace {

constexpr std::uint32_t kUnplanned = UINT32_MAX;

}  // namespace

// Orders the vertices to fail early: next is the one with the most neighbours already in the order,
// and then the highest degree. Leaves thus come last, and do not multiply the work of a search that
// fails.
void Matcher::prepare(const Pattern& pattern) {
  steps_.clear();
  links_.clear();
  step_of_.assign(pattern.vertex_count(), kUnplanned);
  std::vector<std::uint32_t> planned_neighbours(pattern.vertex_count());
  const auto urgency = [&](VertexId vertex) {
    return std::tuple(planned_neighbours[vertex], pattern.degree(vertex), vertex);
  };
  std::vector<VertexId> frontier(1, 0);
  for (VertexId vertex = 1; vertex < pattern.vertex_count(); ++vertex) {
    if (urgency(vertex) > urgency(frontier[0])) frontier[0] = vertex;
  }
  root_label_ = pattern.label(frontier[0]);
  VertexId previous = 0;
  while (!frontier.empty()) {
    std::swap(*std::ranges::max_element(frontier, {}, urgency), frontier.back());
    const VertexId vertex = frontier.back();
    frontier.pop_back();
    add_step(pattern, vertex);
    steps_.back().follows_twin = steps_.size() > 1 && pattern.are_twins(previous, vertex);
    previous = vertex;
    pattern.for_each_half_edge(vertex, [&](const Pattern::HalfEdge& half) {
      if (step_of_[half.to] == kUnplanned && planned_neighbours[half.to]++ == 0) {
        frontier.push_back(half.to);
      }
    });
  }
  const std::span<const Link> last_links(links_.data() + steps_.back().first_link,
                                         links_.data() + steps_.back().end_link);
  const auto links_to = [&](std::uint32_t step) {
    return std::ranges::count(last_links, step, &Link::step) > 0;
  };
  first_of_last_steps_ = vertices() - 1;
  while (first_of_last_steps_ > 1 && steps_[first_of_last_steps_].follows_twin &&
         !links_to(first_of_last_steps_ - 1)) {
    --first_of_last_steps_;
  }
}

void Matcher::add_step(const Pattern& pattern, VertexId vertex) {
  const EdgeTypes& types = pattern.types();
  Step step;
  step.degree = std::min(pattern.degree(vertex), StoredVertex::kMostDegree);
  step.first_link = static_cast<std::uint32_t>(links_.size());
  pattern.for_each_half_edge(vertex, [&](const Pattern::HalfEdge& half) {
    const TypeMask bit = type_bit(types[half.type].ordinal);
    step.repeated_types |= step.types & bit;
    step.types |= bit;
    if (step_of_[half.to] != kUnplanned) {
      links_.push_back({step_of_[half.to], types[types[half.type].reverse].ordinal});
    }
  });
  step.end_link = static_cast<std::uint32_t>(links_.size());
  step_of_[vertex] = static_cast<std::uint32_t>(steps_.size());
  if (types.loops() > 0) {
    pattern.for_each_half_edge(vertex, [&](const Pattern::HalfEdge& half) {
      if (half.to == vertex) links_.push_back({step_of_[vertex], types[half.type].ordinal});
    });
  }
  step.end_loop = static_cast<std::uint32_t>(links_.size());
  steps_.push_back(step);
}

bool Matcher::find(const GraphStore& store, std::uint32_t graph, const Worker& worker) {
  goal_ = Goal::kFind;
  return search(store, graph, worker);
}

void Matcher::for_each(const GraphStore& store, std::uint32_t graph, const Worker& worker,
                       const std::function<bool()>& visit) {
  goal_ = Goal::kVisit;
  visit_ = &visit;
  search(store, graph, worker);
}

std::uint64_t Matcher::count_maps(const GraphStore& store, std::uint32_t graph,
                                  const Worker& worker) {
  goal_ = Goal::kCount;
  maps_ = 0;
  search(store, graph, worker);
  return maps_;
}

// Adds the ways to choose the images of the last steps, and leaves none to try.
void Matcher::count_last_steps() {
  const std::uint32_t step = first_of_last_steps_;
  const auto choices = static_cast<std::uint64_t>(std::ranges::count_if(
      std::exchange(steps_[step].untried, {}), [&](Image image) { return fits(step, image); }));
  const std::uint64_t needed = vertices() - step;
  if (choices < needed) return;
  __extension__ unsigned __int128 ways = 1;
  for (std::uint64_t i = 0; i < std::min(needed, choices - needed) && ways <= UINT64_MAX; ++i) {
    ways = ways * (choices - i) / (i + 1);
  }
  if (ways + maps_ > UINT64_MAX) {
    throw LimitError("a graph has over 2^64 copies of a pattern, which is the limit; leave out " +
                     option_name("counts"));
  }
  maps_ += static_cast<std::uint64_t>(ways);
}

// Returns true if the search has stopped at an embedding.
bool Matcher::search(const GraphStore& store, std::uint32_t graph, const Worker& worker) {
  store_ = &store;
  first_vertex_ = store.graphs[graph].first_vertex;
  const std::size_t vertices = store.graphs[graph + 1].first_vertex - first_vertex_;
  if (vertices < steps_.size()) return false;
  used_.assign(vertices, 0);
  const std::size_t widest = 64 * store.adjacency.words;
  if (widest > 0 && widest < steps_.size()) return false;
  choices_.resize(std::max(choices_.size(), widest * steps_.size()));
  const std::span<const Image> seeds = store.seeds_of(root_label_);
  for (auto seed = std::ranges::lower_bound(seeds, first_vertex_);
       seed != seeds.end() && *seed < first_vertex_ + vertices; ++seed) {
    if (!fits(0, *seed)) continue;
    Image root = *seed;
    do {
      used(steps_[0].image = root) = 1;
      if (complete(worker)) return true;
      used(root) = 0;
    } while (goal_ != Goal::kFind && store.vertices[++root].follows_twin);
  }
  return false;
}

bool Matcher::complete(const Worker& worker) {
  if (steps_.size() == 1) {
    ++maps_;
    return goal_ == Goal::kFind || (goal_ == Goal::kVisit && !(*visit_)());
  }
  std::uint32_t depth = 1;
  open(depth);
  for (;;) {
    Step& step = steps_[depth];
    const auto next =
        std::ranges::find_if(step.untried, [&](Image image) { return fits(depth, image); });
    if (next == step.untried.end()) {
      if (--depth == 0) return false;
      used(steps_[depth].image) = 0;
      worker.check_cancelled();
      continue;
    }
    step.image = *next;
    step.untried = {next + 1, step.untried.end()};
    used(step.image) = 1;
    if (depth + 1 < steps_.size()) {
      open(++depth);
      continue;
    }
    if (goal_ == Goal::kFind || !(*visit_)()) return true;
    used(step.image) = 0;
    worker.check_cancelled();
  }
}

// The neighbours of `source` by one type, as a list that lasts until the step is opened again.
std::span<const Image> Matcher::choices(std::uint32_t step, Image source, std::uint32_t ordinal) {
  const Adjacency& graph = store_->adjacency;
  const std::uint32_t run = graph.find_run(source, ordinal);
  if (graph.words == 0) return graph.listed_targets(run);
  Image* const first = choices_.data() + std::size_t{step} * 64 * graph.words;
  Image* end = first;
  graph.any_target(source, run, [&](Image target) {
    *end++ = target;
    return false;
  });
  return {first, end};
}

void Matcher::open(std::uint32_t step) {
  const Link& link = links_[steps_[step].first_link];
  std::span<const Image> images = choices(step, steps_[link.step].image, link.ordinal);
  // Symmetry breaking: twins of the pattern get ascending images, and twins of the graph are used
  // in order. The lexicographically least embedding obeys both rules, so they can be used together.
  if (steps_[step].follows_twin && goal_ != Goal::kVisit) {
    images = {std::ranges::upper_bound(images, steps_[step - 1].image), images.end()};
  }
  steps_[step].untried = images;
  if (goal_ == Goal::kCount && step == first_of_last_steps_) count_last_steps();
}

bool Matcher::fits(std::uint32_t step, Image image) const {
  const Step& wanted = steps_[step];
  const Adjacency& graph = store_->adjacency;
  const StoredVertex& vertex = graph.vertices[image];
  const std::uint32_t local = image - first_vertex_;
  if (used_[local] != 0 || (vertex.follows_twin && used_[local - 1] == 0 && goal_ == Goal::kFind) ||
      (wanted.types & ~vertex.types) != 0 ||
      (wanted.repeated_types & ~vertex.repeated_types) != 0 || vertex.degree < wanted.degree) {
    return false;
  }
  for (std::uint32_t i = wanted.first_link + 1; i < wanted.end_link; ++i) {
    const std::uint32_t run = graph.find_run(steps_[links_[i].step].image, links_[i].ordinal);
    if (!graph.has_target(run, image)) return false;
  }
  for (std::uint32_t i = wanted.end_link; i < wanted.end_loop; ++i) {
    if (graph.find_run(image, links_[i].ordinal) == kNoRun) return false;
  }
  return true;
}

}  // namespace lode::internal
