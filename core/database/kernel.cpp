// The inner loops of database mining. Counting comes first and builds nothing: a probe leaves a
// graph at its first fitting row, and an extension as soon as it cannot be frequent. Rows are then
// built only for children that are frequent and minimal, and only from the graphs that were hit.

#include "core/database/kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/database/kernel.cpp"
#include <hwy/foreach_target.h>  // Includes this file again for each instruction set.
#include <hwy/highway.h>

#include "core/database/row_forms-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lode::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

HWY_INLINE void gather(const Image* source, const std::uint32_t* rows, std::size_t count,
                       Image* result) {
  for (std::size_t i = 0; i < count; ++i) result[i] = source[rows[i]];
}

template <class Fits>
HWY_INLINE std::uint32_t probe_groups(const Segment& segment, TypeMask hint,
                                      std::uint32_t allowed_misses, Hit* hits, const Fits& fits) {
  const std::uint32_t* const starts = segment.starts;
  const TypeMask* const hints = segment.hints;
  const std::uint32_t groups = segment.groups;
  std::uint32_t found = 0;
  for (std::uint32_t group = 0; group < groups; ++group) {
    const std::uint32_t end = starts[group + 1];
    std::uint32_t row = (hints[group] & hint) == hint ? starts[group] : end;
    while (row < end && !fits(row)) ++row;
    if (row < end) {
      hits[found++] = {group, row};
    } else if (group - found >= allowed_misses) {
      break;
    }
  }
  return found;
}

// The most rows that a graph may keep. Capped, so that the rows of a segment fit 32 bits.
inline std::uint32_t row_budget(const Shelf& shelf, std::uint32_t graph, const Expansion& out) {
  constexpr std::uint64_t kMostRows = 1 << 26;
  const std::uint64_t edges =
      shelf.degree(shelf.graphs[graph].first_vertex, shelf.graphs[graph + 1].first_vertex) / 2;
  return static_cast<std::uint32_t>(
      std::min(std::max<std::uint64_t>(
                   out.rows_per_graph,
                   static_cast<std::uint64_t>(static_cast<double>(edges) * out.rows_per_edge)),
               kMostRows));
}

template <class Rows>
class FormKernel final : public Kernel {
 public:
  std::uint32_t probe(const Segment& segment, const Extension& extension, TypeMask hint,
                      std::uint32_t allowed_misses, Hit* hits) const override {
    const Rows rows(segment, extension);
    const RunFinder runs(*segment.shelf, extension.rank);
    if (extension.edge.forward()) {
      return probe_groups(segment, hint, allowed_misses, hits, [&](std::uint32_t row) HWY_ATTR {
        return rows.has_free_target(row, runs.at(rows.source(row)));
      });
    }
    return probe_groups(segment, hint, allowed_misses, hits, [&](std::uint32_t row) HWY_ATTR {
      return rows.closes(row, runs.at(rows.source(row)));
    });
  }

  void survey(const Segment& segment, const Extension& extension, Survey& survey) const override {
    const Rows rows(segment, extension);
    const Shelf& shelf = *segment.shelf;
    for (std::uint32_t group = 0; group < segment.groups; ++group) {
      for (std::uint32_t row = segment.starts[group]; row < segment.starts[group + 1]; ++row) {
        const Image source = rows.source(row);
        const std::uint32_t end = shelf.vertices[source + 1].first_run;
        for (std::uint32_t run = shelf.vertices[source].first_run; run < end; ++run) {
          Survey::Slot& slot = survey.by_rank[shelf.runs[run].rank];
          if (slot.extension == Survey::kUnwanted || slot.last_group == group + 1 ||
              !rows.has_free_target(row, run)) {
            continue;
          }
          slot.last_group = group + 1;
          survey.sightings.push_back({slot.extension, {group, row}});
        }
      }
    }
  }

  void expand(const Segment& segment, const Extension& extension, std::span<const Hit> hits,
              Expansion& out) const override {
    if (extension.edge.forward()) {
      expand_forward(segment, extension, hits, out);
    } else {
      expand_backward(segment, extension, hits, out);
    }
  }

  void fill(const Segment& parent, const Expansion& expansion,
            const FillTarget& target) const override {
    constexpr std::size_t kWords = Rows::kFreeWords;
    const std::uint32_t* const parent_rows = expansion.parent_rows.data();
    Image* column = target.images + target.begin;
    for (const std::uint32_t kept : target.kept_columns) {
      gather(parent.column(kept), parent_rows + target.begin, target.end - target.begin, column);
      column += target.column_length;
    }
    if constexpr (kWords > 0) {
      const Shelf::Vertex* const vertices = parent.shelf->vertices.data();
      const Image* const new_images = expansion.new_images.data();
      const std::uint64_t* HWY_RESTRICT old_free = parent.free;
      std::uint64_t* HWY_RESTRICT free = target.free;
      // A backward edge repeats the rightmost image as the new one, and its bit is already clear.
      for (std::size_t row = target.begin, end = target.end; row < end; ++row) {
        const std::size_t bit = vertices[new_images[row]].bit;
        for (std::size_t word = 0; word < kWords; ++word) {
          const std::uint64_t taken = std::uint64_t{kWords == 1 || bit / 64 == word} << (bit % 64);
          free[row * kWords + word] = old_free[parent_rows[row] * kWords + word] & ~taken;
        }
      }
    }
  }

  void count_hints(const Segment& segment, TypeMask wanted, std::uint32_t* counts) const override {
    const hn::ScalableTag<TypeMask> tag;
    const std::size_t lanes = hn::Lanes(tag);
    const std::size_t whole = segment.groups - segment.groups % lanes;
    TypeMask seen = 0;
    for (std::size_t group = 0; group < segment.groups; ++group) seen |= segment.hints[group];
    for (TypeMask rest = seen & wanted; rest != 0; rest &= rest - 1) {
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
  static HWY_INLINE void reserve_rows(Expansion& out, std::size_t rows) {
    if (HWY_LIKELY(rows <= out.parent_rows.size())) return;
    out.parent_rows.resize(2 * rows);
    out.new_images.resize(2 * rows);
  }

  static HWY_INLINE void end_group(Expansion& out, std::uint32_t graph, TypeMask hint,
                                   std::uint32_t rows) {
    out.graphs[out.groups] = graph;
    out.hints[out.groups] = hint;
    out.starts[++out.groups] = rows;
    out.rows = rows;
  }

  static void expand_forward(const Segment& segment, const Extension& extension,
                             std::span<const Hit> hits, Expansion& out) {
    const Rows rows(segment, extension);
    const RunFinder runs(*segment.shelf, extension.rank);
    const Shelf::Vertex* const vertices = segment.shelf->vertices.data();
    const TypeMask not_way_back = ~out.way_back;
    for (const Hit hit : hits) {
      const std::uint32_t graph = segment.graphs[hit.group];
      const std::uint32_t first = out.rows;
      std::uint32_t count = first;
      std::uint32_t limit = first + out.rows_per_graph;
      TypeMask hint = 0;
      reserve_rows(out, limit);
      bool within_budget = true;
      for (std::uint32_t row = hit.row, end = segment.starts[hit.group + 1];
           row < end && within_budget; ++row) {
        const auto add_row = [&](Image target) HWY_ATTR {
          if (HWY_UNLIKELY(count == limit)) {
            limit = first + row_budget(*segment.shelf, graph, out);
            if (count == limit) return false;
            reserve_rows(out, limit);
          }
          out.parent_rows[count] = row;
          out.new_images[count++] = target;
          hint |= vertices[target].types & (vertices[target].repeated_types | not_way_back);
          return true;
        };
        within_budget = rows.for_each_free_target(row, runs.at(rows.source(row)), add_row);
      }
      if (within_budget) {
        end_group(out, graph, hint, count);
      } else {
        out.over_budget.push_back(graph);
      }
    }
  }

  static void expand_backward(const Segment& segment, const Extension& extension,
                              std::span<const Hit> hits, Expansion& out) {
    const Rows rows(segment, extension);
    const RunFinder runs(*segment.shelf, extension.rank);
    reserve_rows(out, std::size_t{out.rows} + segment.rows());
    for (const Hit hit : hits) {
      std::uint32_t count = out.rows;
      for (std::uint32_t row = hit.row, end = segment.starts[hit.group + 1]; row < end; ++row) {
        out.parent_rows[count] = row;
        out.new_images[count] = rows.source(row);
        count += rows.closes(row, runs.at(rows.source(row))) ? 1 : 0;
      }
      end_group(out, segment.graphs[hit.group], segment.hints[hit.group], count);
    }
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

}  // namespace lode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lode {

HWY_EXPORT(choose_kernels);

Kernels::Kernels() : instruction_set_(HWY_DYNAMIC_DISPATCH(choose_kernels)(by_form_)) {}

}  // namespace lode
#endif
