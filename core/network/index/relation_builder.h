#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/base/bucket_sort.h"
#include "core/network/index/relation.h"
#include "core/network/tuning.h"

namespace lode::internal {

// Builds all relations of a network at once. The sources of each are cut into ranges with about
// equally many arcs, so one large relation divides among the threads as well as many small ones.
class RelationBuilder {
 public:
  struct Size {
    std::uint64_t arcs;
    LocalVertex sources;  // The vertices that have the sources' label.
  };

  // By type. `parallel` must outlive the builder.
  RelationBuilder(std::span<const Size> sizes, const NetworkTuning& tuning,
                  const Parallel& parallel);

  // for_each_arc(begin, end, visit) calls visit(type, source, target) for the arcs of a range of
  // the `edges`. The targets of a source must come in ascending order.
  template <class ForEachArc>
  std::vector<Relation> build(std::size_t edges, const ForEachArc& for_each_arc) && {
    BucketSort sort(edges, ranges_.size(), parallel_,
                    [&](std::size_t begin, std::size_t end, BucketSort::Counts counts) {
                      for_each_arc(begin, end,
                                   [&](std::uint32_t type, LocalVertex source, LocalVertex) {
                                     ++counts[layouts_[type].range_of(source)];
                                   });
                    });
    allocate(sort);
    sort.place([&](std::size_t range) { return ranges_[range].first_arc; },
               [&](std::size_t begin, std::size_t end, BucketSort::Counts next) {
                 for_each_arc(begin, end,
                              [&](std::uint32_t type, LocalVertex source, LocalVertex target) {
                                const Layout& layout = layouts_[type];
                                const std::uint64_t place = next[layout.range_of(source)]++;
                                layout.sources[place] = source;
                                layout.targets[place] = target;
                              });
               });
    finish();
    return std::move(relations_);
  }

 private:
  struct Layout {
    std::size_t first_range;
    unsigned shift;  // A range has 2 to this power of vertices.
    LocalVertex label_size;
    LocalVertex* sources;  // By arc, as are the targets.
    LocalVertex* targets;

    std::size_t range_of(LocalVertex source) const {
      return first_range + (std::uint64_t{source} >> shift);
    }
  };

  struct Range {
    std::uint32_t type;
    std::uint32_t first_arc = 0;
    std::uint32_t arcs = 0;
    std::uint32_t first_source = 0;  // Counting only the vertices that have an arc.
    std::uint32_t sources = 0;
    std::uint32_t most_neighbours = 0;
  };

  void allocate(const BucketSort& sort);
  void finish();
  std::span<Relation::Block> blocks_of(std::size_t range);
  void mark_sources(std::size_t range);
  void sort_by_source(std::size_t range);
  void add_shortcuts(std::size_t range);

  const Parallel& parallel_;
  std::vector<Layout> layouts_;
  std::vector<Range> ranges_;
  std::vector<RawVector<LocalVertex>> sources_;
  std::vector<Relation> relations_;
};

}  // namespace lode::internal
