#include "core/counting/colours/host.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/base/error.h"

namespace lode::internal {
namespace {

constexpr LabelId kUnwanted = UINT32_MAX;

// Maps each label of the network to the templates' number for it, or to kUnwanted.
std::vector<LabelId> wanted_labels(const Dictionary& labels,
                                   const std::vector<std::string>& wanted) {
  std::vector<LabelId> numbers(labels.size(), wanted.empty() ? 0 : kUnwanted);
  for (LabelId i = 0; i < wanted.size(); ++i) {
    if (const std::optional<LabelId> label = labels.find(wanted[i])) numbers[*label] = i;
  }
  return numbers;
}

std::uint32_t highest_degree(const Templates& templates) {
  std::uint32_t most = 0;
  for (const PlainGraph& tree : templates.trees) {
    std::vector<std::uint32_t> degrees(tree.labels.size());
    for (const Edge& edge : tree.edges) {
      most = std::max({most, ++degrees[edge.from], ++degrees[edge.to]});
    }
  }
  return most;
}

}  // namespace

Host::Host(const GraphSet& graphs, const Templates& templates, const HostPart& part)
    : directed_(graphs.directed),
      most_degree_(highest_degree(templates)),
      ids_(part.ids),
      links_(2 * std::max<std::size_t>(1, templates.edge_labels.size())) {
  if (graphs.labels.size() > kMostIds) {
    throw InputError(
        fmt::format("the network has over {} vertices, which is the limit; split it", kMostIds));
  }
  const std::vector<LabelId> vertex_labels =
      wanted_labels(graphs.vertex_labels, templates.vertex_labels);
  const std::vector<LabelId> edge_labels = wanted_labels(graphs.edge_labels, templates.edge_labels);
  const auto label_of = [&](VertexId vertex) { return vertex_labels[graphs.labels[vertex]]; };
  const auto for_each_link = [&](const auto& visit) {
    for (GraphId id = 0; id < graphs.size(); ++id) {
      const auto first = static_cast<VertexId>(graphs.first_vertex[id]);
      for (const Edge& edge : graphs.graph(id).edges) {
        const Edge link{first + edge.from, first + edge.to, edge_labels[edge.label]};
        if (std::max({link.label, label_of(link.from), label_of(link.to)}) == kUnwanted) continue;
        if (link.from < part.owned) visit(link.from, link.to, link_kind(link.label, false));
        if (link.to < part.owned) visit(link.to, link.from, link_kind(link.label, directed_));
      }
    }
  };

  std::vector<std::uint8_t> degrees(graphs.labels.size());
  for_each_link([&](VertexId from, VertexId, LinkKind) {
    if (degrees[from] < most_degree_) ++degrees[from];
  });
  if (part.complete_degrees) part.complete_degrees(degrees);

  const auto labels =
      static_cast<LabelId>(std::max<std::size_t>(1, templates.vertex_labels.size()));
  const auto bucket_of = [&](VertexId vertex) {
    return bucket(label_of(vertex), degrees[vertex]) + (vertex < part.owned ? 0 : 1);
  };
  bucket_starts_.resize(bucket(labels, most_degree_) + 1);
  for (VertexId vertex = 0; vertex < degrees.size(); ++vertex) {
    if (degrees[vertex] > 0) ++bucket_starts_[bucket_of(vertex)];
  }
  std::partial_sum(bucket_starts_.begin(), bucket_starts_.end(), bucket_starts_.begin());
  local_.resize(bucket_starts_.back());
  std::vector<VertexId> place(degrees.size());
  for (auto vertex = static_cast<VertexId>(degrees.size()); vertex-- > 0;) {
    if (degrees[vertex] > 0) local_[place[vertex] = --bucket_starts_[bucket_of(vertex)]] = vertex;
  }

  for (LinkKind kind = 0; kind < links_.size(); kind += directed_ ? 1 : 2) {
    links_[kind].starts.resize(std::size_t{size()} + 1);
  }
  for_each_link(
      [&](VertexId from, VertexId, LinkKind kind) { ++links_[kind].starts[place[from]]; });
  for (Links& links : links_) {
    std::partial_sum(links.starts.begin(), links.starts.end(), links.starts.begin());
    links.targets.resize(links.starts.empty() ? 0 : links.starts.back());
  }
  for_each_link([&](VertexId from, VertexId to, LinkKind kind) {
    links_[kind].targets[--links_[kind].starts[place[from]]] = place[to];
  });
}

HostRange Host::candidates(LabelId label, std::uint32_t degree) const {
  return {bucket_starts_[bucket(label, most_degree_)], bucket_starts_[bucket(label, degree) + 2]};
}

std::vector<HostRange> Host::owned_candidates(LabelId label, std::uint32_t degree) const {
  std::vector<HostRange> ranges;
  for (std::size_t i = bucket(label, most_degree_); i <= bucket(label, degree); i += 2) {
    if (ranges.empty() || ranges.back().end != bucket_starts_[i]) {
      ranges.push_back({bucket_starts_[i], 0});
    }
    ranges.back().end = bucket_starts_[i + 1];
  }
  return ranges;
}

}  // namespace lode::internal
