#include "core/counting/automorphisms.h"

#include <algorithm>

#include "core/base/random.h"

namespace lode::internal {
namespace {

// Vertices of different classes cannot be mapped to each other. A class is named by a hash, so that
// those of two searches can be compared. A collision costs only time.
using Classes = std::vector<std::uint64_t>;

Classes sorted(Classes classes) {
  std::ranges::sort(classes);
  return classes;
}

std::size_t count_classes(const Classes& classes) {
  Classes distinct = sorted(classes);
  return static_cast<std::size_t>(std::unique(distinct.begin(), distinct.end()) - distinct.begin());
}

// Colour refinement: splits the classes by those of their vertices' neighbours.
Classes refined(const LinkMatrix& graph, Classes classes) {
  for (std::size_t before = 0; before < count_classes(classes);) {
    before = count_classes(classes);
    Classes next(classes.size());
    for (VertexId vertex = 0; vertex < graph.size(); ++vertex) {
      next[vertex] = mix_bits(classes[vertex] + 1);
      for (VertexId other = 0; other < graph.size(); ++other) {
        const LinkMatrix::Link link = graph.link(vertex, other);
        if (link != LinkMatrix::kNone) next[vertex] += mix_bits(mix_bits(classes[other]) + link);
      }
    }
    classes = std::move(next);
  }
  return classes;
}

Classes with_own_class(const LinkMatrix& graph, Classes classes, VertexId vertex) {
  classes[vertex] = mix_bits(~classes[vertex]);
  return refined(graph, std::move(classes));
}

// Whether an automorphism maps the next vertex to `image`, and those before it to `images`.
bool extends(const LinkMatrix& graph, const Classes& from, const Classes& to,
             std::vector<VertexId> images, VertexId image,
             const std::function<void()>& check_stop) {
  const auto vertex = static_cast<VertexId>(images.size());
  if (from[vertex] != to[image] || graph.label(vertex) != graph.label(image) ||
      std::ranges::find(images, image) != images.end()) {
    return false;
  }
  images.push_back(image);
  for (VertexId other = 0; other <= vertex; ++other) {
    if (graph.link(vertex, other) != graph.link(image, images[other])) return false;
  }
  if (images.size() == graph.size()) return true;
  check_stop();
  const Classes next_from = with_own_class(graph, from, vertex);
  const Classes next_to = with_own_class(graph, to, image);
  if (sorted(next_from) != sorted(next_to)) return false;
  for (VertexId next = 0; next < graph.size(); ++next) {
    if (extends(graph, next_from, next_to, images, next, check_stop)) return true;
  }
  return false;
}

}  // namespace

// The order is the product, over the vertices, of the size of each one's orbit under the
// automorphisms that fix those before it.
double count_automorphisms(const LinkMatrix& graph, const std::function<void()>& check_stop) {
  Classes classes;
  for (VertexId vertex = 0; vertex < graph.size(); ++vertex) classes.push_back(graph.label(vertex));
  classes = refined(graph, classes);
  double order = 1;
  std::vector<VertexId> fixed;
  for (VertexId vertex = 0; vertex < graph.size(); ++vertex) {
    std::uint32_t orbit = 1;
    for (VertexId image = vertex + 1; image < graph.size(); ++image) {
      if (graph.are_twins(vertex, image) ||
          extends(graph, classes, classes, fixed, image, check_stop)) {
        ++orbit;
      }
    }
    order *= orbit;
    fixed.push_back(vertex);
    if (std::ranges::count(classes, classes[vertex]) > 1) {
      classes = with_own_class(graph, classes, vertex);
    }
  }
  return order;
}

}  // namespace lode::internal
