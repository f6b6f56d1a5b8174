#include "core/database/search/counting.h"

#include <algorithm>
#include <atomic>
#include <bit>

namespace lode::internal {
namespace {

void add_to_side(const Segment& segment, std::size_t graphs, ClassCounts& counts) {
  if (segment.store->side == Side::kNeither) return;
  (segment.store->side == Side::kFocus ? counts.focus : counts.others) +=
      static_cast<std::uint32_t>(graphs);
}

// Support counting for the extensions of one pattern. It counts misses rather than hits: an
// extension is infrequent once it has missed more graphs than the pattern's support exceeds the
// threshold by, and every thread then stops looking for it. Near the threshold, that takes only a
// few graphs. Only inherited extensions and those of the new vertex are counted at all, and the
// minimality test runs only for those that are still frequent.
class Counter {
 public:
  Counter(const MiningContext& context, Worker& worker, Pattern& pattern,
          std::span<const Segment> segments, std::uint64_t min_support,
          const ClassNeeds& class_needs = {})
      : context_(context),
        worker_(worker),
        pattern_(pattern),
        segments_(segments),
        needed_(min_support),
        class_needs_(class_needs) {
    for (const Segment& segment : segments_) {
      support_ += segment.groups;
      has_witnesses_ = has_witnesses_ || segment.witnesses;
      has_one_row_each_ = has_one_row_each_ && segment.rows() == segment.groups;
    }
    spare_ = support_ - static_cast<std::uint32_t>(min_support);
  }

  std::span<Candidate> find(const Branch& branch, ExtensionMask* mask) {
    mask_ = mask;
    is_rigid_ = branch.is_rigid;
    if (mask != nullptr) *mask = {0, false};
    list_extensions(branch.inherited, branch.followers);
    return run(/*tests_minimality=*/true);
  }

  std::span<Candidate> find_in_shard(const Branch& branch, ExtensionMask& mask) {
    if (has_witnesses_) return find(branch, &mask);
    mask = {0, false};
    list_extensions(branch.inherited, branch.followers);
    return run(/*tests_minimality=*/false);
  }

  std::span<const Candidate> count(std::span<const Extension> extensions) {
    extensions_ = extensions;
    return run(/*tests_minimality=*/false);
  }

 private:
  std::span<Candidate> run(bool tests_minimality) {
    if (extensions_.empty() || support_ < needed_) return {};
    Arena& arena = worker_.arena();
    misses_ = arena.allocate<std::uint32_t>(extensions_.size());
    std::ranges::fill(misses_, 0);
    hits_ = arena.allocate<std::span<Hit>>(extensions_.size() * segments_.size());
    Pieces pieces(worker_, arena, context_.tuning, weighted_rows(segments_));
    if (class_needs_.is_empty()) {
      pieces.for_each(segments_.size(), [&](std::size_t segment, Worker& helper) {
        count_rows(segment, context_.scratch(helper), pieces);
      });
    } else if (!count_by_class(pieces)) {
      return {};
    }

    if (mask_ != nullptr) record_mask();
    // Minimality is tested first, because the subgraph searches for witnesses can cost far more.
    const std::span<Verdict> verdicts = tests_minimality ? test_minimality() : std::span<Verdict>();
    if (has_witnesses_) {
      pieces.for_each(segments_.size(), [&](std::size_t segment, Worker& helper) {
        if (segments_[segment].witnesses) search_missed_graphs(segment, helper);
      });
    }
    if (has_witnesses_ && !class_needs_.is_empty()) {
      drop_by_class([](const Segment&) { return true; });
    }
    const std::span<Candidate> candidates = arena.allocate<Candidate>(extensions_.size());
    std::size_t count = 0;
    for (std::size_t i = 0; i < extensions_.size(); ++i) {
      if (misses_[i] > spare_) continue;
      const Verdict verdict =
          tests_minimality ? verdicts[i] : Verdict{Minimality::kSmallerEarlier, false};
      candidates[count] = {extensions_[i], support_ - misses_[i],
                           verdict.minimality == Minimality::kMinimal, &hits(i, 0),
                           verdict.is_rigid};
      candidates[count++].extension.fits_every_row |= has_one_row_each_ && misses_[i] == 0;
    }
    return candidates.first(count);
  }

  // The focus graphs are mostly the fewer, so the others are counted only for what those leave.
  // Returns false if nothing can meet the needs.
  bool count_by_class(Pieces& pieces) {
    const ClassCounts all = count_classes(segments_);
    if (!class_needs_.are_met(all)) return false;
    const std::uint64_t fewest_in_focus = std::max<std::uint64_t>(
        class_needs_.focus,
        all.others < class_needs_.either.others ? class_needs_.either.focus : 0);
    const auto is_focus = [](const Segment& segment) {
      return segment.store->side == Side::kFocus;
    };
    const auto count_side = [&](bool focus) {
      pieces.for_each(segments_.size(), [&](std::size_t segment, Worker& helper) {
        if (is_focus(segments_[segment]) == focus) {
          count_rows(segment, context_.scratch(helper), pieces);
        }
      });
    };
    const std::uint32_t whole_spare = spare_;
    spare_ = std::min(spare_, all.focus - static_cast<std::uint32_t>(fewest_in_focus));
    count_side(true);
    for (std::uint32_t& missed : misses_) missed = missed > spare_ ? whole_spare + 1 : missed;
    spare_ = whole_spare;
    drop_by_class([&](const Segment& segment) { return is_focus(segment) && !segment.witnesses; });
    count_side(false);
    drop_by_class([](const Segment& segment) { return !segment.witnesses; });
    return true;
  }

  // Counts an extension as infrequent if it fails the needs, even with a hit in all the graphs of
  // the segments that are not yet counted.
  template <class IsCounted>
  void drop_by_class(const IsCounted& is_counted) {
    for (std::size_t i = 0; i < extensions_.size(); ++i) {
      if (misses_[i] > spare_) continue;
      ClassCounts most;
      for (std::size_t index = 0; index < segments_.size(); ++index) {
        const Segment& segment = segments_[index];
        add_to_side(segment, is_counted(segment) ? hits(i, index).size() : segment.groups, most);
      }
      if (!class_needs_.are_met(most)) misses_[i] = spare_ + 1;
    }
  }

  void record_mask() {
    for (std::size_t i = 0; i < extensions_.size(); ++i) {
      if (misses_[i] <= spare_) allow_in_mask(pattern_, extensions_[i].edge, *mask_);
    }
  }

  std::span<Hit>& hits(std::size_t extension, std::size_t segment) {
    return hits_[extension * segments_.size() + segment];
  }
  std::uint32_t misses(std::size_t extension) const {
    return std::atomic_ref(misses_[extension]).load(std::memory_order_relaxed);
  }
  void add_misses(std::size_t extension, std::size_t count) {
    if (segments_.size() == 1) {
      misses_[extension] += static_cast<std::uint32_t>(count);
      return;
    }
    if (count == 0) return;
    std::atomic_ref(misses_[extension])
        .fetch_add(static_cast<std::uint32_t>(count), std::memory_order_relaxed);
  }

  // Lists the extensions in DFS order: backward edges, then forward edges from the new vertex, then
  // forward edges from the older vertices.
  void list_extensions(std::span<const Extension> inherited, TypeMask followers) {
    const bool has_new_vertex = pattern_.edges().empty() || pattern_.edges().back().forward();
    if (followers == 0 || !has_new_vertex ||
        pattern_.vertex_count() >= context_.query.max_vertices) {
      extensions_ = inherited;
      return;
    }
    std::vector<Extension>& list = context_.scratch(worker_).extensions;
    const auto first_forward =
        std::ranges::find_if(inherited, [](const Extension& item) { return item.edge.forward(); });
    list.assign(inherited.begin(), first_forward);
    list_new_vertex_extensions(followers, list);
    list.insert(list.end(), first_forward, inherited.end());
    extensions_ = list;
  }

  void list_new_vertex_extensions(TypeMask followers, std::vector<Extension>& list) const {
    const VertexId vertex = pattern_.rightmost();
    std::span<const TypeId> types = context_.types.leaving(pattern_.label(vertex));
    // An edge of a lower type than the first would start a smaller code. A loop is no forward edge.
    const TypeId lowest =
        std::max(context_.types.loops(), pattern_.edges().empty() ? 0 : pattern_.edges()[0].type);
    types = {types.begin(), std::ranges::upper_bound(types, lowest, std::greater<>())};
    if (types.empty()) return;
    const auto ordinals = static_cast<std::uint32_t>(types.size());
    const TypeMask wanted = followers & type_bits_up_to(ordinals - 1);
    std::array<std::uint32_t, kMaskedOrdinals + 1> bounds{};
    for (const Segment& segment : segments_) {
      context_.kernels.of(segment).count_hints(segment, wanted, bounds.data());
    }
    const std::uint32_t end =
        bounds[kMaskedOrdinals] >= needed_ ? ordinals : std::min(ordinals, kMaskedOrdinals);
    for (std::uint32_t ordinal = end; ordinal-- > 0;) {
      if (bounds[std::min(ordinal, kMaskedOrdinals)] < needed_) continue;
      list.push_back({{vertex, vertex + 1, types[ordinal]}, ordinal, 0});
    }
  }

  void count_rows(std::size_t segment, Scratch& scratch, Pieces& pieces) {
    if (prefers_slots(segments_[segment])) return count_in_slots(segment, scratch, pieces);
    for (std::size_t begin = 0, end = 0; begin < extensions_.size(); begin = end) {
      const CodeEdge& edge = extensions_[begin].edge;
      end = begin + 1;
      while (edge.forward() && end < extensions_.size() &&
             extensions_[end].edge.from == edge.from) {
        ++end;
      }
      if (end - begin > context_.tuning.most_probes && edge.forward() &&
          !segments_[segment].witnesses) {
        scan(segment, begin, end, scratch, pieces);
        continue;
      }
      for (std::size_t i = begin; i < end; ++i) probe(segment, i, pieces);
    }
  }

  // A probe that is given up reads about as many graphs as it may miss.
  bool prefers_slots(const Segment& segment) const {
    return SlotKernel::suits(segment) && segment.rows() >= context_.tuning.fewest_slot_rows &&
           (std::uint64_t{spare_} + 1) * context_.tuning.slot_divisor >= segment.groups;
  }

  void count_in_slots(std::size_t index, Scratch& scratch, Pieces& pieces) {
    const Segment& segment = segments_[index];
    std::uint32_t looked_up = UINT32_MAX;
    for (std::size_t i = 0; i < extensions_.size(); ++i) {
      const std::uint32_t missed = misses(i);
      if (missed > spare_) continue;
      if (extensions_[i].fits_every_row) {
        probe(index, i, pieces);
        continue;
      }
      const std::uint32_t column = SlotKernel::source_column(extensions_[i]);
      if (std::exchange(looked_up, column) != column) scratch.slot_kernel.look_up(segment, column);
      const std::span<Hit> buffer = pieces.allocate<Hit>(segment.groups);
      const std::uint32_t found =
          scratch.slot_kernel.probe(segment, extensions_[i], spare_ - missed, buffer.data());
      hits(i, index) = buffer.first(found);
      add_misses(i, segment.groups - found);
    }
  }

  void probe(std::size_t index, std::size_t i, Pieces& pieces) {
    const std::uint32_t missed = misses(i);
    if (missed > spare_) return;
    const Segment& segment = segments_[index];
    const Extension& extension = extensions_[i];
    const bool hinted = extension.edge.forward() && extension.edge.from == pattern_.rightmost();
    const std::span<Hit> buffer = pieces.allocate<Hit>(segment.groups);
    if (extension.fits_every_row && !segment.witnesses) {
      const std::uint32_t* const starts = segment.starts;
      for (std::uint32_t group = 0; group < buffer.size(); ++group) {
        buffer[group] = {group, starts[group]};
      }
      hits(i, index) = buffer;
      return;
    }
    // A graph may hold the extension even if its witness does not extend, so that is not yet a
    // miss.
    const std::uint32_t found = context_.kernels.of(segment).probe(
        segment, extension, hinted ? type_bit(extension.ordinal) : 0,
        segment.witnesses ? segment.groups : spare_ - missed, buffer.data());
    hits(i, index) = buffer.first(found);
    if (!segment.witnesses) add_misses(i, segment.groups - found);
  }

  void scan(std::size_t index, std::size_t begin, std::size_t end, Scratch& scratch,
            Pieces& pieces) {
    const Segment& segment = segments_[index];
    NeighbourScan& scan = scratch.scan;
    const std::size_t ordinals =
        context_.types.leaving(pattern_.label(extensions_[begin].edge.from)).size();
    if (scan.by_ordinal.size() < ordinals) scan.by_ordinal.resize(ordinals);
    for (std::size_t i = begin; i < end; ++i) {
      if (misses(i) > spare_) continue;
      scan.by_ordinal[extensions_[i].ordinal] = {static_cast<std::uint32_t>(i - begin), 0};
    }
    scan.hits.clear();
    context_.kernels.of(segment).scan(segment, extensions_[begin], scan);

    std::vector<std::uint32_t>& next = scratch.numbers;
    next.assign(end - begin, 0);
    for (const NeighbourScan::ScanHit& scan_hit : scan.hits) ++next[scan_hit.extension];
    const std::span<Hit> buffer = pieces.allocate<Hit>(scan.hits.size());
    std::uint32_t start = 0;
    for (std::size_t i = begin; i < end; ++i) {
      const std::uint32_t found = std::exchange(next[i - begin], start);
      hits(i, index) = buffer.subspan(start, found);
      start += found;
      if (scan.by_ordinal[extensions_[i].ordinal].extension == NeighbourScan::kUnwanted) continue;
      scan.by_ordinal[extensions_[i].ordinal] = {};
      add_misses(i, segment.groups - found);
    }
    for (const NeighbourScan::ScanHit& scan_hit : scan.hits) {
      buffer[next[scan_hit.extension]++] = scan_hit.hit;
    }
  }

  // An extension that no descendant can use is dropped, by counting it as infrequent.
  std::span<Verdict> test_minimality() {
    const std::span<Verdict> verdicts = worker_.arena().allocate<Verdict>(extensions_.size());
    for (std::size_t i = 0; i < extensions_.size(); ++i) {
      if (misses_[i] > spare_) continue;
      verdicts[i] = judge_extension(context_, worker_, pattern_, is_rigid_, extensions_[i].edge);
      if (verdicts[i].minimality == Minimality::kSmallerEarlier) misses_[i] = spare_ + 1;
    }
    return verdicts;
  }

  void search_missed_graphs(std::size_t index, Worker& helper) {
    const Segment& segment = segments_[index];
    Matcher& matcher = context_.scratch(helper).matcher;
    Pattern child = pattern_;
    for (std::size_t i = 0; i < extensions_.size(); ++i) {
      if (misses(i) > spare_ || hits(i, index).size() == segment.groups) continue;
      child.push(extensions_[i].edge);
      matcher.prepare(child);
      child.pop();
      // probe() allocated a hit for every group, so the list can grow in place.
      const std::span<Hit> known = hits(i, index);
      const std::span<Hit> buffer(known.data(), segment.groups);
      std::size_t found = known.size();
      auto next_known = known.begin();
      for (std::uint32_t group = 0; group < segment.groups && misses(i) <= spare_; ++group) {
        if (next_known != known.end() && next_known->group == group) {
          ++next_known;
        } else if (matcher.find(*segment.store, segment.graphs[group], helper)) {
          buffer[found++] = {group, Hit::kNoRow};
        } else {
          add_misses(i, 1);
        }
      }
      hits(i, index) = buffer.first(found);
    }
  }

  const MiningContext& context_;
  Worker& worker_;
  Pattern& pattern_;
  std::span<const Segment> segments_;
  std::uint64_t needed_;
  ClassNeeds class_needs_;
  std::uint32_t support_ = 0;
  std::uint32_t spare_ = 0;
  bool has_witnesses_ = false;
  bool has_one_row_each_ = true;
  bool is_rigid_ = false;
  ExtensionMask* mask_ = nullptr;
  std::span<const Extension> extensions_;
  std::span<std::uint32_t> misses_;
  std::span<std::span<Hit>> hits_;
};

}  // namespace

std::span<Candidate> find_candidates(const MiningContext& context, Worker& worker, Pattern& pattern,
                                     const Branch& branch, std::uint64_t min_support,
                                     ExtensionMask* mask, const ClassNeeds& needs) {
  return Counter(context, worker, pattern, branch.segments, min_support, needs).find(branch, mask);
}

std::span<Candidate> find_shard_candidates(const MiningContext& context, Worker& worker,
                                           Pattern& pattern, const Branch& branch,
                                           std::uint64_t min_support, ExtensionMask& mask) {
  return Counter(context, worker, pattern, branch.segments, min_support)
      .find_in_shard(branch, mask);
}

Verdict judge_extension(const MiningContext& context, const Worker& worker, Pattern& pattern,
                        bool is_rigid, const CodeEdge& edge) {
  if (is_rigid && MinimalityTest::stays_rigid(pattern, edge)) return {Minimality::kMinimal, true};
  MinimalityTest& test = context.scratch(worker).minimality;
  pattern.push(edge);
  const Minimality minimality = test(pattern, [&worker] { worker.check_cancelled(); });
  pattern.pop();
  return {minimality, test.was_rigid()};
}

std::span<const Candidate> count_extensions(const MiningContext& context, Worker& worker,
                                            Pattern& pattern, std::span<const Segment> segments,
                                            std::span<const Extension> extensions,
                                            std::uint64_t min_support, const ClassNeeds& needs) {
  return Counter(context, worker, pattern, segments, min_support, needs).count(extensions);
}

ClassCounts count_classes(std::span<const Segment> segments, const std::span<Hit>* hits) {
  ClassCounts counts;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    add_to_side(segments[i], hits != nullptr ? hits[i].size() : segments[i].groups, counts);
  }
  return counts;
}

void list_occurrences(std::span<const Segment> segments, const Candidate& candidate,
                      std::vector<GraphId>& graphs) {
  graphs.clear();
  for (std::size_t i = 0; i < segments.size(); ++i) {
    for (const Hit hit : candidate.hits[i]) {
      graphs.push_back(segments[i].store->graphs[segments[i].graphs[hit.group]].id);
    }
  }
  if (!std::ranges::is_sorted(graphs)) std::ranges::sort(graphs);
}

void list_occurrences(std::span<const Segment> segments, std::vector<GraphId>& graphs) {
  graphs.clear();
  for (const Segment& segment : segments) {
    for (const std::uint32_t graph : std::span(segment.graphs, segment.groups)) {
      graphs.push_back(segment.store->graphs[graph].id);
    }
  }
  std::ranges::sort(graphs);
}

}  // namespace lode::internal
