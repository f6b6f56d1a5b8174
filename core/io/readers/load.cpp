#include "core/io/readers/load.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/io/readers/detection.h"
#include "core/io/readers/readers.h"

namespace lode::internal {
namespace {

void warn_of_distinct_labels(const Dictionary& labels, std::uint64_t items, std::string_view kind,
                             const std::string& name, LoadedGraphs& loaded) {
  constexpr std::uint32_t kFewLabels = 30;
  std::uint64_t decimals = 0;
  for (LabelId label = 0; label < labels.size(); ++label) {
    decimals +=
        is_number(labels.text(label)) && labels.text(label).find_first_of(".,") != std::string::npos
            ? 1
            : 0;
  }
  if (labels.size() < kFewLabels ||
      (labels.size() < items / 4 * 3 && decimals <= labels.size() / 2)) {
    return;
  }
  loaded.warnings.push_back(fmt::format(
      "{0}: {1} {2} labels are distinct, of {3}, so they may be names or weights, and "
      "few patterns will be frequent; see {4}",
      name, labels.size(), kind, items, option_name(fmt::format("ignore_{}_labels", kind))));
}

// Warns of labels that differ only in case. Short labels are exempt, because they often do so on
// purpose, as Co and CO do.
void warn_of_similar_labels(const Dictionary& labels, std::string_view kind,
                            const std::string& name, LoadedGraphs& loaded) {
  constexpr std::size_t kShortestWord = 3;
  Dictionary plain_forms;
  std::vector<LabelId> first_of_form;
  for (LabelId label = 0; label < labels.size(); ++label) {
    std::string plain = lower_case(trimmed(labels.text(label)));
    if (plain.ends_with('.')) plain.pop_back();
    if (plain.size() < kShortestWord) continue;
    const std::uint32_t form = plain_forms.intern(plain);
    first_of_form.resize(plain_forms.size(), label);
    if (first_of_form[form] == label) continue;
    loaded.warnings.push_back(fmt::format(
        "{}: {} and {} were read as different {} labels; if they mean the same, spell them alike",
        name, quoted_excerpt(labels.text(first_of_form[form])), quoted_excerpt(labels.text(label)),
        kind));
    return;
  }
}

template <class Read>
LoadedGraphs read_as(GraphFormat format, const std::string& name, const InputOptions& options,
                     const Parallel& parallel, const Read& read) {
  check_input_options(format, options, name);
  Reading reading{name, options, parallel};
  read(reading);
  LoadedGraphs loaded = std::move(reading).finish();
  loaded.format = name_of(format).words;
  if (!options.graph.is_piece) warn_of_odd_labels(name, loaded);
  return loaded;
}

}  // namespace

void check_input_options(GraphFormat format, const InputOptions& options, const std::string& name) {
  using enum GraphFormat;
  const auto only_for = [&](bool is_given, std::string_view option,
                            std::initializer_list<GraphFormat> formats) {
    if (!is_given || std::ranges::find(formats, format) != formats.end()) return;
    throw UsageError(
        fmt::format("{} does not apply to {}, which is read as {}; leave it out, or give {}",
                    option_name(option), name, name_of(format).words, option_name("input_format")));
  };
  only_for(!options.columns.empty(), "columns", {kEdges, kSmiles, kSdf, kMatrixMarket});
  only_for(options.separator.has_value(), "separator", {kEdges, kSmiles});
  only_for(options.has_header.has_value(), "header", {kEdges, kSmiles});
  only_for(!options.vertex_labels_path.empty(), "vertex_labels", {kEdges, kMatrixMarket, kMetis});
  only_for(!options.vertex_attribute.empty(), "vertex_attribute", {kGraphMl});
  only_for(!options.edge_attribute.empty(), "edge_attribute", {kGraphMl});
  if (options.graph.directed && (format == kSmiles || format == kSdf)) {
    throw UsageError(name + " holds molecules, whose bonds have no direction; leave out " +
                     option_name("directed"));
  }
}

void warn_of_odd_labels(const std::string& name, LoadedGraphs& loaded) {
  warn_of_distinct_labels(loaded.graphs.vertex_labels, loaded.vertices, "vertex", name, loaded);
  warn_of_distinct_labels(loaded.graphs.edge_labels, loaded.listed_edges, "edge", name, loaded);
  warn_of_similar_labels(loaded.graphs.vertex_labels, "vertex", name, loaded);
  warn_of_similar_labels(loaded.graphs.edge_labels, "edge", name, loaded);
}

LoadedGraphs load_graphs(TextSource& source, const InputOptions& options,
                         const Parallel& parallel) {
  // The readers, indexed by GraphFormat. A TUDataset is a folder, and so has none here.
  constexpr std::array kReaders{read_tve,           read_json_lines,
                                read_counted_lists, decltype(&read_tve)(),
                                read_edge_list,     read_matrix_market,
                                read_metis,         read_graphml,
                                read_smiles,        read_sdf};
  const GraphFormat format = options.format ? *options.format : detect_format(source, options);
  if (format == GraphFormat::kTuDataset) {
    throw InputError(source.name(), "a TUDataset is a folder; give the one that holds its files");
  }
  return read_as(format, source.name(), options, parallel, [&](Reading& reading) {
    kReaders[static_cast<std::size_t>(format)](source, reading);
    reading.take_warnings(source);
    reading.builder.loaded().must_be_last |= source.has_open_quote();
  });
}

LoadedGraphs load_graphs(const std::string& path, const InputOptions& options,
                         const Parallel& parallel) {
  std::error_code ignored;
  if (path != "-" && std::filesystem::is_directory(path, ignored) &&
      options.format.value_or(GraphFormat::kTuDataset) == GraphFormat::kTuDataset) {
    return read_as(GraphFormat::kTuDataset, path, options, parallel, read_tudataset);
  }
  TextSource source(open_file(path, parallel.stop), options.encoding);
  LoadedGraphs loaded = load_graphs(source, options, parallel);
  if (is_part_of_tudataset(path)) {
    loaded.warnings.push_back(
        path + ": this is one file of a TUDataset; give its folder to read the graphs");
  }
  return loaded;
}

}  // namespace lode::internal
