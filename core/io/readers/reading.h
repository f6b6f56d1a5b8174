#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/base/error.h"
#include "core/io/fields.h"
#include "core/io/readers/input_options.h"
#include "core/io/streams/text_source.h"

namespace lode::internal {

// So many skipped records get a warning of their own.
inline constexpr std::uint64_t kSkipsShown = 5;

// How strongly the content speaks for a way to read it.
enum class Evidence { kNone, kPlausible, kConvincing };

constexpr Evidence evidence_of(bool is_plausible, bool is_convincing = false) {
  return is_convincing  ? Evidence::kConvincing
         : is_plausible ? Evidence::kPlausible
                        : Evidence::kNone;
}

// One way to read a file, or a part of it.
struct Interpretation {
  Evidence evidence;
  std::string words;   // Such as "an edge list".
  std::string option;  // With which the user can ask for it.
};

// The state that every reader works with, and its means of reporting notes, warnings and errors.
struct Reading {
  const std::string& name;
  const InputOptions& options;
  const Parallel& parallel;
  GraphBuilder builder{name, options.graph};
  // If it is false, invalid records may only show that the format is another.
  bool is_format_certain = true;
  bool has_declared_arcs = false;

  // Every guess about an input is made here. It returns the position of the interpretation with the
  // strongest evidence, the first among equals. If there are equals, it warns and names them.
  std::size_t choose(std::uint64_t line, std::string_view subject,
                     std::span<const Interpretation> interpretations);
  std::size_t choose(std::uint64_t line, std::string_view subject,
                     std::initializer_list<Interpretation> interpretations) {
    return choose(line, subject, std::span(interpretations));
  }

  // For formats that say whether an edge has a direction. In a directed graph, an edge without one
  // becomes two arcs.
  void add_declared_edge(const Edge& edge, bool is_arc, std::uint64_t line);
  // Refuses more vertices than the edges justify, so that a tiny file cannot fill the memory.
  void check_vertex_count(std::uint64_t vertices, std::uint64_t edges, std::uint64_t line) const;

  // A note tells the user what was assumed, and which option would change it.
  void note(std::string text) { builder.loaded().notes.push_back(std::move(text)); }
  // Line 0 stands for the whole file.
  void warn(std::uint64_t line, std::string_view text) {
    builder.loaded().warnings.emplace_back(error_at(line, text).what());
  }
  [[noreturn]] void refuse(std::uint64_t line, std::string_view text) const {
    throw error_at(line, text);
  }
  // Reports an invalid record that the rest of the file does not depend on. Throws InputError,
  // unless the options allow such records to be skipped.
  void reject(std::uint64_t line, std::string_view text);
  // Counts a record that is left out, and warns of the first few.
  void skip(std::uint64_t line, std::string_view cause);

  // Opens a further file that belongs to the input, such as a table of vertex labels.
  TextSource open(const std::string& path) const {
    return {open_file(path, parallel.stop), options.encoding};
  }
  void take_warnings(const TextSource& source);

  // Passes blocks of text through Parallel::pipeline(). Each stage is given the Slot that holds its
  // block's data. Slots are reused for later blocks.
  template <class Slot, class Produce, class Transform, class Consume>
  std::vector<std::unique_ptr<Slot>> in_blocks(const Produce& produce, const Transform& transform,
                                               const Consume& consume) const {
    std::vector<std::unique_ptr<Slot>> slots(parallel.pipeline_slots());
    parallel.pipeline(
        [&](std::size_t i) {
          if (!slots[i]) slots[i] = std::make_unique<Slot>();
          return produce(*slots[i]);
        },
        [&](std::size_t i) { transform(*slots[i]); }, [&](std::size_t i) { consume(*slots[i]); });
    return slots;
  }

  // The same for a Slot with a TextBlock `block` that is parsed into a GraphBatch `batch`. Reading
  // the file and copying the batches into the builder join the parallel stage. `consume` is also
  // told about how many such batches are still to come.
  template <class Slot, class Next, class Parse, class Consume>
  void in_batches(TextSource& source, const Next& next, const Parse& parse,
                  const Consume& consume) {
    source.peek();
    parallel.for_each(source.reads_ahead() ? parallel.pipeline_slots() : 0,
                      [&](std::size_t /*slot*/) { source.read_ahead(); });
    auto unread = static_cast<double>(source.size());
    const auto slots = in_blocks<Slot>([&](Slot& slot) { return next(slot.block); },
                                       [&](Slot& slot) {
                                         builder.place(slot.batch);
                                         slot.batch.clear(slot.block.first_line);
                                         parse(slot);
                                         source.read_ahead();
                                       },
                                       [&](Slot& slot) {
                                         const auto bytes =
                                             static_cast<double>(slot.block.text.size());
                                         unread = std::max(0.0, unread - bytes);
                                         consume(slot, unread / bytes);
                                       });
    parallel.for_each(slots.size(), [&](std::size_t i) {
      if (slots[i]) builder.place(slots[i]->batch);
    });
  }

  LoadedGraphs finish() &&;

 private:
  InputError error_at(std::uint64_t line, std::string_view text) const {
    return line == 0 ? InputError(name, text) : InputError(name, line, text);
  }
};

}  // namespace lode::internal
