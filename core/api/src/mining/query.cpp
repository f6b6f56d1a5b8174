#include "core/api/src/mining/query.h"

#include <fmt/format.h>

#include "core/api/src/boundary.h"
#include "core/api/src/data/read_options.h"

namespace lode::internal {
namespace {

void check_together(const MiningOptions& options) {
  const bool has_support = !options.support.text().empty() || !options.focus_support.text().empty();
  if (options.closed && options.maximal) {
    throw UsageError(fmt::format("every maximal pattern is closed; give one of {} and {}",
                                 option_name("closed"), option_name("maximal")));
  }
  if (!has_support && options.top == 0 && !options.significant) {
    if (options.focus) {
      throw UsageError(
          fmt::format("{} does not say which patterns to report; give {}, {}, {} or {}",
                      option_name("focus"), option_name("focus_support"),
                      option_name("significant"), option_name("top"), option_name("support")));
    }
    throw UsageError(fmt::format("{} is required unless {} is given; give such as {}",
                                 option_name("support"), option_name("top"),
                                 option_name("support", "5%")));
  }
  if (options.no_ties && options.top == 0) {
    throw UsageError(fmt::format("{} is for {}; give that, or leave the option out",
                                 option_name("no_ties"), option_name("top")));
  }
  if (!has_support && options.maximal) {
    throw UsageError(fmt::format("which patterns are maximal depends on the threshold; give {} too",
                                 option_name("support")));
  }
  if (options.lower_bounds && (options.top > 0 || options.closed)) {
    throw UsageError(fmt::format("{} and {} compare exact supports; leave out {}",
                                 option_name("top"), option_name("closed"),
                                 option_name("lower_bounds")));
  }
  if (options.min_edges > options.max_edges) {
    throw UsageError(fmt::format("{} exceeds {}; lower the one or raise the other",
                                 option_name("min_edges", std::to_string(options.min_edges)),
                                 option_name("max_edges", std::to_string(options.max_edges))));
  }
  check_range("max_vertices", options.max_vertices, 1, UINT32_MAX);
  if (options.min_edges > 0 && options.max_vertices < 2) {
    throw UsageError(fmt::format("an edge needs two vertices; raise {}, or give {}",
                                 option_name("max_vertices"), option_name("min_edges", "0")));
  }
}

void check_class_options(const MiningOptions& options) {
  const auto require = [](bool is_met, std::string_view field, std::string_view needed) {
    if (is_met) return;
    throw UsageError(fmt::format("{} is for {}; give that, or leave the option out",
                                 option_name(field), option_name(needed)));
  };
  require(options.by == RankBy::kSupport || options.top > 0, "by", "top");
  if (options.significant && !(*options.significant > 0 && *options.significant < 1)) {
    refuse_option("significant",
                  fmt::format("{} is not allowed; give a chance between 0 and 1, such as 0.05",
                              *options.significant));
  }
  if (options.significant && options.maximal) {
    throw UsageError(fmt::format(
        "which patterns are maximal depends on the threshold, which {} chooses; give {} instead",
        option_name("significant"), option_name("closed")));
  }
  const bool compares_vertices = options.min_edges == 0 && (options.closed || options.maximal);
  if (compares_vertices &&
      (options.whole_rings || (options.maximal && !options.focus_support.text().empty()))) {
    throw UsageError(
        fmt::format("single vertices are compared with single edges alone, which is not enough "
                    "under {}; leave out {}",
                    option_name(options.whole_rings ? "whole_rings" : "focus_support"),
                    option_name("min_edges", "0")));
  }
  if (options.containing_graph && !options.containing.empty()) {
    throw UsageError(fmt::format("give one of {} and {}", option_name("containing"),
                                 option_name("containing_graph")));
  }
  if (options.format == "csv" && options.embeddings > 0) {
    throw UsageError(fmt::format("a table has no place for {}; give {}", option_name("embeddings"),
                                 option_name("format", "jsonl")));
  }
}

// The first option that is given and that needs each rank to hold the whole database.
std::string_view first_database_option(const MiningOptions& options) {
  return options.whole_rings ? "whole_rings" : first_class_option(options);
}

std::string share_text(double share, int digits) {
  const std::string text = fmt::format("{:.{}g}", share, digits);
  return text.find_first_not_of("-0123456789") == std::string::npos ? text + ".0" : text;
}

std::optional<Threshold> parse_support(std::string_view field, const Support& support) try {
  if (support.text().empty()) return std::nullopt;
  return Threshold::parse(support.text(), field == "other_support");
} catch (const UsageError& error) {
  refuse_option(field, error.what());
}

}  // namespace

MiningPlan::MiningPlan(const MiningOptions& options) {
  check_revision(options);
  threshold = parse_support("support", options.support);
  focus_support = parse_support("focus_support", options.focus_support);
  other_support = parse_support("other_support", options.other_support);
  check_range("by", static_cast<std::uint64_t>(options.by), 0, 1);
  check_class_options(options);
  check_together(options);
  query = {.min_edges = options.min_edges,
           .max_edges = options.max_edges,
           .max_vertices = options.max_vertices,
           .occurrences = options.occurrences,
           .lower_bounds = options.lower_bounds,
           .shape = to_internal<Shape>("shape", options.shape, lode::Shape::kPaths),
           .selection = options.closed    ? Selection::kClosed
                        : options.maximal ? Selection::kMaximal
                                          : Selection::kAll,
           .embeddings = options.embeddings,
           .whole_rings = options.whole_rings};
  database_option = first_database_option(options);
  if (!options.format.empty()) {
    format = static_cast<PatternFormat>(choose_word("format", options.format, pattern_formats()));
  }
}

void MiningPlan::check_setting(Setting setting) const {
  if (setting == Setting::kNetwork && query.occurrences) {
    throw UsageError(fmt::format("{} lists graphs, and a network is one graph; use {}, or give {}",
                                 option_name("occurrences"), option_name("embeddings"),
                                 option_name("setting", "database")));
  }
  if (query.lower_bounds) require_setting("lower_bounds", Setting::kNetwork, setting);
  if (!database_option.empty()) require_setting(database_option, Setting::kDatabase, setting);
}

void MiningPlan::refuse_split_data() const {
  if (database_option.empty()) return;
  throw UsageError(fmt::format("{} needs the whole database on each rank; give {}",
                               option_name(database_option),
                               option_name("distribute", "patterns")));
}

std::string_view first_class_option(const MiningOptions& options) {
  return options.focus                           ? "focus"
         : !options.focus_support.text().empty() ? "focus_support"
         : !options.other_support.text().empty() ? "other_support"
         : options.by == RankBy::kPValue         ? "by"
         : options.significant                   ? "significant"
                                                 : "";
}

void refuse_unsplit_data(const MiningOptions& options) {
  throw UsageError(fmt::format("{} is for {}; give that, or leave the option out",
                               option_name(options.bounds ? "bounds" : "checkpoint"),
                               option_name("distribute", "data")));
}

void refuse_output_options(const MiningOptions& options) {
  const std::string_view field = !options.format.empty() ? "format"
                                 : options.sorted        ? "sorted"
                                 : options.count_only    ? "count_only"
                                                         : "";
  if (field.empty()) return;
  throw UsageError(option_name(field) + " is for an Output; give one, or leave the option out");
}

}  // namespace lode::internal

namespace lode {

// Digits that the type cannot vouch for are dropped, so that 0.1 + 0.05 of 20 is 3, and not 4. The
// point keeps a share of 1 from being read as a count.
Support::Support(double share) : text_(internal::share_text(share, 15)) {}
Support::Support(float share) : text_(internal::share_text(share, 6)) {}

// By PatternFormat.
std::vector<std::string> pattern_formats() { return {"gspan", "jsonl", "csv"}; }

void prepare(ReadOptions& reading, const MiningOptions& options) {
  internal::with_public_errors([&] {
    const internal::MiningPlan plan(options);
    if (reading.distribute == Distribution::kData || internal::needs_split_data(options)) {
      plan.refuse_split_data();
    }
    if (!plan.database_option.empty()) reading.distribute = Distribution::kPatterns;
    if (options.embeddings > 0) reading.vertex_ids = true;
    if (!internal::needs_split_data(options)) return;
    if (reading.distribute == Distribution::kPatterns) internal::refuse_unsplit_data(options);
    reading.distribute = Distribution::kData;
  });
}

}  // namespace lode
