#include "core/database/embeddings/projection.h"

#include <algorithm>

#include "core/base/prefetch.h"

namespace lode::internal {
namespace {

constexpr std::uint32_t kGroupsAhead = 18;

template <class T>
void append_items(const T* first, std::size_t count, RawVector<T>& to) {
  to.resize(to.size() + count);
  std::copy_n(first, count, to.data() + to.size() - count);
}

void copy_component(const Adjacency& from, Image first, std::size_t words, Projection::Copy& copy) {
  const StoredVertex* const begin = from.vertices + first;
  const StoredVertex* const end = begin + begin->last_bit + 1;
  const auto run_shift =
      static_cast<std::uint32_t>(copy.target_words.size() / words) - begin->first_run;
  for (const StoredVertex* vertex = begin; vertex != end; ++vertex) {
    copy.vertices.emplace_back(*vertex).first_run += run_shift;
  }
  const std::size_t runs = end->first_run - begin->first_run;
  if (from.slots != nullptr) append_items(from.slots + first, begin->last_bit + 1U, copy.slots);
  if (from.ordinals != nullptr) append_items(from.ordinals + begin->first_run, runs, copy.ordinals);
  append_items(from.target_words + begin->first_run * words, runs * words, copy.target_words);
}

// Each address is read from the data at the one before, so a component is prefetched in three
// steps, each nearer to its use.
void prefetch_components(const Segment& segment, std::uint32_t group, std::size_t words) {
  const Adjacency& from = *segment.adjacency;
  const auto vertex_of = [&](std::uint32_t ahead) {
    return from.vertices + segment.images[segment.starts[group + ahead]];
  };
  const auto component_of = [&](std::uint32_t ahead) {
    return vertex_of(ahead) - vertex_of(ahead)->bit;
  };
  fetch_soon(vertex_of(kGroupsAhead));
  const StoredVertex* const next = component_of(kGroupsAhead * 2 / 3);
  fetch_soon(next);
  fetch_soon(next + vertex_of(kGroupsAhead * 2 / 3)->last_bit + 1);
  const std::size_t run = component_of(kGroupsAhead / 3)->first_run;
  for (const std::size_t line : {0U, 8U}) {
    if (from.ordinals != nullptr) fetch_soon(from.ordinals + run + line);
    fetch_soon(from.target_words + run * words + line);
  }
}

void move_rows(Segment& segment, Projection::Copy& copy) {
  const Adjacency& from = *segment.adjacency;
  const std::size_t words = words_of(segment.form());
  // A row lies in one component, and the rows of a component are consecutive.
  Image component = UINT32_MAX;
  Image shift = 0;
  for (std::uint32_t group = 0; group < segment.groups; ++group) {
    if (group + kGroupsAhead < segment.groups) {
      prefetch_components(segment, group, words);
    }
    for (std::uint32_t row = segment.starts[group]; row < segment.starts[group + 1]; ++row) {
      const Image first = segment.images[row] - from.vertices[segment.images[row]].bit;
      if (first != component) {
        component = first;
        shift = static_cast<Image>(copy.vertices.size()) - first;
        copy_component(from, first, words, copy);
      }
      for (std::uint32_t column = 0; column < segment.columns; ++column) {
        segment.images[column * segment.column_length + row] += shift;
      }
    }
  }
  segment.adjacency = &copy.adjacency;
}

// Estimates the mean size of the components, from the first rows of the first few groups.
std::uint32_t sampled_vertices(const Segment& segment) {
  const std::uint32_t samples = std::min(segment.groups, 32U);
  std::uint32_t vertices = 0;
  for (std::uint32_t group = 0; group < samples; ++group) {
    vertices += segment.adjacency->vertices[segment.images[segment.starts[group]]].last_bit + 1U;
  }
  return vertices / samples;
}

std::unique_ptr<Projection::Copy> make_copy(Segment& segment) {
  auto copy = std::make_unique<Projection::Copy>();
  // A generous guess, which avoids reallocating.
  const std::size_t words = words_of(segment.form());
  const std::size_t vertices =
      std::size_t{segment.groups} * (sampled_vertices(segment) + 2) * 5 / 4;
  copy->vertices.reserve(vertices);
  const Adjacency& from = *segment.adjacency;
  if (from.slots != nullptr) copy->slots.reserve(vertices);
  if (from.ordinals != nullptr) copy->ordinals.reserve(2 * vertices);
  copy->target_words.reserve(2 * vertices * words);
  copy->ordinals.push_back(0);  // kNoRun
  copy->target_words.assign(words, 0);
  move_rows(segment, *copy);
  copy->vertices.push_back(
      {.first_run = static_cast<std::uint32_t>(copy->target_words.size() / words)});
  copy->adjacency = {.vertices = copy->vertices.data(),
                     .slots = from.slots != nullptr ? copy->slots.data() : nullptr,
                     .ordinals = from.ordinals != nullptr ? copy->ordinals.data() : nullptr,
                     .words = words,
                     .target_words = copy->target_words.data(),
                     .graphs = segment.groups};
  return copy;
}

}  // namespace

std::shared_ptr<const Projection> project(std::span<Segment> segments, const DatabaseTuning& tuning,
                                          Worker& worker,
                                          const std::shared_ptr<const Projection>& current) {
  std::shared_ptr<Projection> projection;
  for (std::size_t begin = 0, end = 0; begin < segments.size(); begin = end) {
    const Segment& first = segments[begin];
    std::size_t graphs = 0;
    for (end = begin; end < segments.size() && segments[end].is_like(first); ++end) {
      graphs += segments[end].groups;
    }
    if (first.form() == Form::kSparse || graphs < tuning.fewest_projected_graphs ||
        graphs * tuning.projection_ratio > first.adjacency->graphs ||
        sampled_vertices(first) > tuning.most_projected_vertices) {
      continue;
    }
    if (!projection) projection = std::make_shared<Projection>(Projection{{}, current});
    // Each segment gets a copy of its own, so that threads can share the work.
    const std::size_t made = projection->copies.size();
    projection->copies.resize(made + end - begin);
    worker.for_each(end - begin, [&](std::size_t i, Worker&) {
      projection->copies[made + i] = make_copy(segments[begin + i]);
    });
  }
  return projection ? projection : current;
}

}  // namespace lode::internal
