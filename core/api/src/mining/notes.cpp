#include "core/api/src/mining/notes.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/words.h"

namespace lode::internal {
namespace {

// Such as "340 graphs".
std::string counted_total(const MiningJob& job) {
  return job.setting == Setting::kDatabase ? counted(job.support_total(), "graph")
                                           : counted(job.support_total(), "vertex", "vertices");
}

std::string why_nothing_was_found(const MiningJob& job, const Query& query) {
  // A correction for the tests may raise the threshold past all graphs.
  if (query.min_support > job.support_total() && query.classes.most_log_p == 0) {
    return fmt::format("support {} exceeds the {}", query.min_support, counted_total(job));
  }
  if (const ClassSplit* const split = query.classes.split;
      split != nullptr && query.classes.least_focus > split->test.graphs().focus) {
    return fmt::format("{} exceeds the {} of class {}",
                       option_name("focus_support", std::to_string(query.classes.least_focus)),
                       counted(split->test.graphs().focus, "graph"),
                       quoted_excerpt(split->focus_name));
  }
  if (query.classes.most_log_p < 0) {
    const bool is_filtered =
        query.classes.least_focus > 0 || query.classes.most_others < UINT64_MAX;
    return is_filtered ? "none is significant and meets the other options" : "none is significant";
  }
  if (query.classes.needs_sides() || query.containing != nullptr || query.whole_rings) {
    return "none of the frequent ones meets the other options; lower the support, or loosen those";
  }
  if (job.loaded.edges() == 0 && query.min_edges > 0) {
    return fmt::format("the input has no edges; {} reports single vertices",
                       option_name("min_edges", "0"));
  }
  if (query.min_edges > 1) {
    return fmt::format("none within the size bounds has support {}; lower {} or {}",
                       query.min_support, option_name("support"), option_name("min_edges"));
  }
  return fmt::format("no {} has support {}; lower {}, or ignore some labels",
                     query.min_edges == 0 ? "vertex label" : "labelled edge", query.min_support,
                     option_name("support"));
}

}  // namespace

std::string note_on_threshold(const MiningJob& job, const Query& query) {
  return fmt::format("Support threshold: {} of {}.", query.min_support, counted_total(job));
}

std::string note_on_classes(const ClassQuery& classes) {
  const ClassSplit& split = *classes.split;
  const ClassCounts graphs = split.test.graphs();
  std::string text =
      fmt::format("Class {} has {}, against {}; the test is {}-sided.",
                  quoted_excerpt(split.focus_name), counted(graphs.focus, "graph"),
                  counted(graphs.others, "other"), split.test.is_two_sided() ? "two" : "one");
  if (classes.least_focus > 0) {
    text += fmt::format(" A pattern needs at least {} of the first.", classes.least_focus);
  }
  if (classes.most_others < UINT64_MAX) {
    text += fmt::format(" It may be in at most {} of the others.", classes.most_others);
  }
  return text;
}

Message note_on_uncounted_tests(const StopCause& stop_cause) {
  return Message(
      fmt::format("{} while the tests were being counted, so nothing can be called significant. "
                  "There are fewer under {}, {}, {} or {}.",
                  stop_cause.text, option_name("max_edges"), option_name("closed"),
                  option_name("whole_rings"), option_name("support")));
}

std::vector<Message> notes_on_result(const MiningJob& job, const Query& query,
                                     const Progress& found, const StopCause& stop_cause,
                                     const std::string& result) {
  std::vector<Message> notes;
  if (query.lower_bounds && found.patterns() > 0) {
    notes.emplace_back("The supports are lower bounds: counting stopped at the threshold.");
  }
  if (stop_cause.reason == StopReason::kNone) {
    if (found.patterns() == 0) {
      notes.emplace_back(fmt::format("No patterns: {}.", why_nothing_was_found(job, query)));
      if (job.setting == Setting::kNetwork) {
        notes.emplace_back(
            "In a network, a pattern's support is not its number of copies, but the fewest "
            "different "
            "vertices that any one of its vertices maps to.");
      }
    }
    return notes;
  }
  notes.emplace_back(fmt::format("{}: the {} is partial. Each pattern found is whole and right.",
                                 stop_cause.text, result));
  const std::uint32_t reached = found.edges_reached;
  if (reached > std::max(1U, query.min_edges) && query.selection == Selection::kAll &&
      !found.is_over_limit()) {
    notes.emplace_back(fmt::format("It is complete up to {}, so {} would end.",
                                   counted(reached - 1, "edge"),
                                   option_name("max_edges", std::to_string(reached - 1))));
  }
  return notes;
}

void note_memory_pressure(double seconds_short, double search_seconds,
                          std::vector<Message>& notes) {
  constexpr double kNoticeableShare = 0.05;
  if (seconds_short <= kNoticeableShare * search_seconds) return;
  notes.emplace_back(fmt::format(
      "Memory was short for {:.2f} s, in which the search ran slower in order to save it; raise {} "
      "for more speed.",
      seconds_short, option_name("memory_limit")));
}

}  // namespace lode::internal
