#include "core/api/src/data/read_options.h"

#include <fmt/format.h>

#include "core/api/src/boundary.h"
#include "core/io/fields.h"
#include "core/io/readers/tables/columns.h"
#include "core/io/streams/encoding.h"

namespace lode::internal {
namespace {

char parse_separator(const std::string& text) {
  if (text == "tab" || text == "\\t") return '\t';
  if (text == "space") return kAnyBlanks;
  if (text.size() == 1 && std::string_view("\"\n\r").find(text[0]) == std::string_view::npos) {
    return text[0];
  }
  refuse_option("separator",
                quoted_excerpt(text) + " is not allowed; give one character, tab or space");
}

AtomLabels parse_atom_labels(const std::string& text) {
  const std::vector<std::string_view> words = split_at(text, ',');
  AtomLabels labels{.element = words.empty()};
  for (const std::string_view word : words) {
    const std::array fields{&labels.element, &labels.charge, &labels.aromatic};
    *fields.at(choose_word("atom_labels", word, {"element", "charge", "aromatic"})) = true;
  }
  return labels;
}

// The readers would find these faults too, but only after a part of the work, or not for all
// formats.
void check_early(const ReadOptions& options) {
  std::string_view field = "encoding";
  try {
    if (!options.encoding.empty()) static_cast<void>(Transcoder(options.encoding));
    field = "columns";
    if (!options.columns.empty() && parse_columns(options.columns).empty()) {
      throw UsageError("it gives no column a role; write such as from,to,label");
    }
  } catch (const UsageError& error) {
    refuse_option(field, error.what());
  }
}

// The first option that is given and that asks for split data. Empty if there is none.
std::string_view first_split_option(const ReadOptions& options) {
  return !options.partition_file.empty() ? "partition_file"
         : options.partitions != 0       ? "partitions"
         : options.balance               ? "balance"
                                         : "";
}

}  // namespace

std::optional<Setting> to_internal(const std::optional<lode::Setting>& setting) {
  if (!setting) return std::nullopt;
  return to_internal<Setting>("setting", *setting, lode::Setting::kNetwork);
}

ReadPlan::ReadPlan(const ReadOptions& options) {
  check_revision(options);
  check_early(options);
  setting = to_internal(options.setting);
  input = {.graph = {.directed = options.directed,
                     .ignore_vertex_labels = options.ignore_vertex_labels,
                     .ignore_edge_labels = options.ignore_edge_labels,
                     .keeps_vertex_names = options.vertex_ids},
           .encoding = options.encoding,
           .skip_invalid = options.skip_invalid,
           .columns = options.columns,
           .has_header = options.header,
           .vertex_labels_path = options.vertex_labels,
           .two_mode = options.two_mode,
           .vertex_attribute = options.vertex_attribute,
           .edge_attribute = options.edge_attribute,
           .atom_labels = parse_atom_labels(options.atom_labels)};
  if (options.parallel_edges) {
    input.graph.parallel_edges = to_internal<ParallelEdges>(
        "parallel_edges", *options.parallel_edges, lode::ParallelEdges::kJoin);
  }
  if (options.self_loops) {
    input.graph.keeps_loops =
        to_internal<int>("self_loops", *options.self_loops, SelfLoops::kKeep) != 0;
  }
  if (!options.input_format.empty()) {
    input.format = static_cast<GraphFormat>(
        choose_word("input_format", options.input_format, input_formats()));
  }
  if (!options.separator.empty()) input.separator = parse_separator(options.separator);

  if (options.partitions != 0) check_range("partitions", options.partitions, 1, kMostParts);
  distribution_options.partitions = options.partitions;
  distribution_options.partition_path = options.partition_file;
  if (options.balance) {
    distribution_options.balance =
        to_internal<Balance>("balance", *options.balance, lode::Balance::kGraphs);
  }
  if (options.distribute) {
    distribution =
        to_internal<Distribution>("distribute", *options.distribute, lode::Distribution::kData);
  }
  if (const std::string_view field = first_split_option(options); !field.empty()) {
    if (distribution == Distribution::kPatterns) {
      throw UsageError(fmt::format("{} is for {}; give that, or leave the option out",
                                   option_name(field), option_name("distribute", "data")));
    }
    distribution = Distribution::kData;
  }
}

void require_setting(std::string_view field, Setting needed, Setting found) {
  if (needed == found) return;
  throw UsageError(fmt::format("{} is for a {}, and this is a {}; leave it out, or give {}",
                               option_name(field), name_of(needed), name_of(found),
                               option_name("setting", name_of(needed))));
}

void check_split(const ReadOptions& options, const LocalInput& input) {
  if (!options.partition_file.empty()) {
    require_setting("partition_file", Setting::kNetwork, input.setting);
  }
  if (options.balance) require_setting("balance", Setting::kDatabase, input.setting);
  if (options.partitions == 0) return;
  require_setting("partitions", Setting::kNetwork, input.setting);
  if (options.partitions != input.part.parts) {
    throw UsageError(fmt::format("{} has {} parts, and not {}; leave out {}",
                                 options.partition_file, input.part.parts, options.partitions,
                                 option_name("partitions")));
  }
}

void refuse_file_options(const ReadOptions& options) {
  const auto refuse_if = [](bool is_given, std::string_view field) {
    if (!is_given) return;
    throw UsageError(option_name(field) +
                     " is for a file, and these graphs are in memory; leave it out");
  };
  refuse_if(!options.input_format.empty(), "input_format");
  refuse_if(!options.encoding.empty(), "encoding");
  refuse_if(!options.columns.empty(), "columns");
  refuse_if(!options.separator.empty(), "separator");
  refuse_if(options.header.has_value(), "header");
  refuse_if(options.two_mode, "two_mode");
  refuse_if(!options.vertex_labels.empty(), "vertex_labels");
  refuse_if(!options.vertex_attribute.empty(), "vertex_attribute");
  refuse_if(!options.edge_attribute.empty(), "edge_attribute");
  refuse_if(options.distribute == lode::Distribution::kData, "distribute");
  refuse_if(!first_split_option(options).empty(), first_split_option(options));
}

}  // namespace lode::internal

std::vector<std::string> lode::input_formats() {
  std::vector<std::string> names;
  names.reserve(internal::kFormatNames.size());
  for (const internal::FormatName& format : internal::kFormatNames) {
    names.emplace_back(format.option);
  }
  return names;
}
