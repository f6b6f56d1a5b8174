// The inner loops of database mining, which count a pattern's extensions and build its children's
// rows (see rows.h). They are fast because counting builds nothing: it leaves a graph at the first
// row that fits, and gives up an extension as soon as it cannot be frequent. Rows are built only
// for children that are frequent and minimal, and only in the graphs that hold them. In a bit-set
// row, one AND of two sets finds all the free neighbours by one edge type.

#include "core/database/embeddings/kernel.h"

#include "core/base/instruction_set.h"

#include "core/base/bits.h"
#include "core/base/prefetch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/database/embeddings/kernel.cpp"
#include <hwy/foreach_target.h>  // Includes this file again for each instruction set.
#include <hwy/highway.h>

#include "core/database/embeddings/row_forms-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lode::internal::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// A graph's vertices are prefetched this many groups ahead, and their runs half as many.
constexpr std::size_t kPrefetchDistance = 24;

// The row budget of a graph whose rows start at `first`, as the row number that they may not pass.
// It is capped so that row numbers fit 32 bits.
inline std::size_t row_limit(const GraphStore& store, std::uint32_t graph, std::size_t first,
                             const Expansion& out) {
  const double edges = store.graphs[graph].edges;
  const double budget = std::max<double>(out.rows_per_graph, edges * out.rows_per_edge);
  return std::min<std::size_t>(first + static_cast<std::size_t>(budget), INT32_MAX);
}

// The loops for one extension in one segment.
template <class Rows, class FindRun>
class Loops {
 public:
  Loops(const Segment& segment, const Extension& extension, FindRun find_run)
      : segment_(&segment),
        vertices_(segment.adjacency->vertices),
        rows_(segment, extension),
        find_run_(find_run) {}

  template <bool kForward>
  HWY_INLINE std::uint32_t probe(TypeMask hint, std::uint32_t allowed_misses, Hit* hits) const {
    const std::uint32_t* const starts = segment_->starts;
    const TypeMask* const hints = segment_->hints;
    const std::uint32_t groups = segment_->groups;
    const std::uint32_t prefetched = prefetched_of(groups);
    std::uint32_t found = 0;
    for (std::uint32_t group = 0; group < groups; ++group) {
      if (group < prefetched) {
        prefetch(starts[group + kPrefetchDistance], starts[group + kPrefetchDistance / 2]);
      }
      const std::size_t end = starts[group + 1];
      std::size_t row = (hints[group] & hint) == hint ? starts[group] : end;
      while (row < end && !fits<kForward>(row)) ++row;
      if (row < end) {
        hits[found++] = {group, static_cast<std::uint32_t>(row)};
      } else if (group - found >= allowed_misses) {
        break;
      }
    }
    return found;
  }

  template <bool kForward>
  HWY_INLINE void expand(std::span<const Hit> hits, Expansion& out) const {
    const TypeMask all_but_reverse = ~out.reverse_bit;
    const std::size_t prefetched = prefetched_of(static_cast<std::uint32_t>(hits.size()));
    Writer writer(out);
    std::size_t groups = out.groups;
    for (std::size_t i = 0; i < hits.size(); ++i) {
      if (i < prefetched) {
        prefetch(hits[i + kPrefetchDistance].row, hits[i + kPrefetchDistance / 2].row);
      }
      const Hit hit = hits[i];
      const std::uint32_t graph = segment_->graphs[hit.group];
      const std::size_t first = writer.count;
      std::size_t limit = first + out.rows_per_graph;
      TypeMask hint = kForward ? 0 : segment_->hints[hit.group];
      for (std::size_t row = hit.row, end = segment_->starts[hit.group + 1]; row < end; ++row) {
        const Image source = rows_.source(row);
        if (!has_type(source)) continue;
        const std::size_t run = find_run_(source, vertices_[source]);
        writer.reserve(rows_.most_targets(run));
        if constexpr (kForward) {
          rows_.for_each_free_target(row, run, [&](Image target) HWY_ATTR {
            hint |= vertices_[target].types & (vertices_[target].repeated_types | all_but_reverse);
            return writer.add(row, target);
          });
        } else if (rows_.closes(row, run)) {
          rows_.copy_free(row, writer.add(row, source));
        }
        if (HWY_LIKELY(writer.count <= limit)) continue;
        limit = row_limit(*segment_->store, graph, first, out);
        if (writer.count > limit) break;
      }
      if (HWY_UNLIKELY(writer.count > limit)) {
        writer.count = first;
        out.over_budget.push_back(graph);
        continue;
      }
      out.graphs[groups] = graph;
      out.hints[groups] = hint;
      out.starts[++groups] = static_cast<std::uint32_t>(writer.count);
    }
    out.groups = static_cast<std::uint32_t>(groups);
    out.rows = static_cast<std::uint32_t>(writer.count);
  }

 private:
  // Appends rows through local pointers, which the compiler can keep in registers.
  struct Writer {
    explicit Writer(Expansion& expansion) : out(&expansion), count(expansion.rows) { point(); }

    HWY_INLINE void point() {
      parent_rows = out->parent_rows.data();
      new_images = out->new_images.data();
      free = out->free.data();
      capacity = out->parent_rows.size();
    }

    HWY_INLINE void reserve(std::size_t more) {
      if (HWY_LIKELY(count + more <= capacity)) return;
      out->grow(2 * (count + more));
      point();
    }

    HWY_INLINE std::uint64_t* add(std::size_t row, Image image) {
      parent_rows[count] = static_cast<std::uint32_t>(row);
      new_images[count] = image;
      return free + count++ * Rows::kFreeWords;
    }

    Expansion* out;
    std::size_t count;
    std::size_t capacity = 0;
    std::uint32_t* parent_rows = nullptr;
    Image* new_images = nullptr;
    std::uint64_t* free = nullptr;
  };

  // The number of groups that issue a prefetch. A small segment issues none, as its graphs are
  // still in the cache from the parent pattern.
  static std::uint32_t prefetched_of(std::uint32_t groups) {
    return groups < 3 * kPrefetchDistance ? 0 : groups - std::uint32_t{kPrefetchDistance};
  }

  // The other rows of a graph use vertices near that of its first row, so this fetches several
  // cache lines around it.
  HWY_INLINE void prefetch(std::size_t far_row, std::size_t near_row) const {
    prefetch_lines<-1, 3>(vertices_ + rows_.source(far_row));
    rows_.prefetch_runs(vertices_[rows_.source(near_row)]);
  }

  HWY_INLINE bool has_type(Image image) const {
    return (vertices_[image].types & find_run_.bit) != 0;
  }

  template <bool kForward>
  HWY_INLINE bool fits(std::size_t row) const {
    const Image source = rows_.source(row);
    if (!has_type(source)) return false;
    const std::size_t run = find_run_(source, vertices_[source]);
    return kForward ? rows_.has_free_target(row, run) : rows_.closes(row, run);
  }

  const Segment* segment_;
  const StoredVertex* vertices_;
  Rows rows_;
  FindRun find_run_;
};

template <class Rows>
class FormKernel final : public Kernel {
 public:
  std::uint32_t probe(const Segment& segment, const Extension& extension, TypeMask hint,
                      std::uint32_t allowed_misses, Hit* hits) const override {
    return with_loops(segment, extension, [&](const auto& loops, auto forward) HWY_ATTR {
      return loops.template probe<forward>(hint, allowed_misses, hits);
    });
  }

  void scan(const Segment& segment, const Extension& extension,
            NeighbourScan& scan) const override {
    const Rows rows(segment, extension);
    const Adjacency& graph = *segment.adjacency;
    for (std::uint32_t group = 0; group < segment.groups; ++group) {
      if (group + kPrefetchDistance < segment.groups) {
        fetch_soon(graph.vertices + rows.source(segment.starts[group + kPrefetchDistance]));
        const StoredVertex& near =
            graph.vertices[rows.source(segment.starts[group + kPrefetchDistance / 2])];
        if (graph.ordinals != nullptr) fetch_soon(graph.ordinals + near.first_run);
        rows.prefetch_runs(near);
      }
      for (std::uint32_t row = segment.starts[group]; row < segment.starts[group + 1]; ++row) {
        graph.any_run(rows.source(row), [&](std::uint32_t run, std::uint32_t ordinal) HWY_ATTR {
          NeighbourScan::Slot& slot = scan.by_ordinal[ordinal];
          if (slot.extension != NeighbourScan::kUnwanted && slot.last_group != group + 1 &&
              rows.has_free_target(row, run)) {
            slot.last_group = group + 1;
            scan.hits.push_back({slot.extension, {group, row}});
          }
          return false;
        });
      }
    }
  }

  void expand(const Segment& segment, const Extension& extension, std::span<const Hit> hits,
              Expansion& out) const override {
    with_loops(segment, extension, [&](const auto& loops, auto forward) HWY_ATTR {
      loops.template expand<forward>(hits, out);
    });
  }

  void count_hints(const Segment& segment, TypeMask wanted, std::uint32_t* counts) const override {
    const hn::ScalableTag<TypeMask> tag;
    const std::size_t lanes = hn::Lanes(tag);
    const std::size_t whole = segment.groups - segment.groups % lanes;
    TypeMask seen = 0;
    for (std::size_t group = 0; group < segment.groups; ++group) seen |= segment.hints[group];
    for (TypeMask rest = seen & wanted; rest != 0; rest = without_lowest_bit(rest)) {
      const int bit = std::countr_zero(rest);
      const auto lane_bit = hn::Set(tag, TypeMask{1} << bit);
      std::size_t count = 0;
      for (std::size_t group = 0; group < whole; group += lanes) {
        count += hn::CountTrue(tag, hn::TestBit(hn::LoadU(tag, segment.hints + group), lane_bit));
      }
      for (std::size_t group = whole; group < segment.groups; ++group) {
        count += (segment.hints[group] >> bit) & 1;
      }
      counts[bit] += static_cast<std::uint32_t>(count);
    }
  }

 private:
  // Chooses the run lookup and the edge's direction once, so that the loops do not branch on them.
  template <class Use>
  static HWY_INLINE auto with_loops(const Segment& segment, const Extension& extension,
                                    const Use& use) {
    const auto with_finder = [&](auto find_run) HWY_ATTR {
      const Loops<Rows, decltype(find_run)> loops(segment, extension, find_run);
      return extension.edge.forward() ? use(loops, std::true_type())
                                      : use(loops, std::false_type());
    };
    const TypeMask bit = type_bit(extension.ordinal);
    return extension.ordinal < kMaskedOrdinals
               ? with_finder(RunByMask{bit})
               : with_finder(RunBySearch{bit, segment.adjacency, extension.ordinal});
  }
};

const char* choose_kernels(std::array<const Kernel*, kForms.size()>& by_form) {
  static const FormKernel<BitRows<1>> one_word;
  static const FormKernel<BitRows<2>> two_words;
  static const FormKernel<BitRows<4>> four_words;
  static const FormKernel<SparseRows> sparse;
  by_form = {&one_word, &two_words, &four_words, &sparse};
  return hwy::TargetName(HWY_TARGET);
}

}  // namespace lode::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lode::internal {

void Expansion::grow(std::size_t capacity) {
  parent_rows.resize(capacity);
  new_images.resize(capacity);
  free.resize(capacity * words_of(Form::kFourWords));
}

Kernels::Kernels() : instruction_set_(LODE_BEST_VERSION(choose_kernels)(by_form_)) {}

}  // namespace lode::internal
#endif
