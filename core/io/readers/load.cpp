#include "core/io/readers/load.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/io/readers/detection/detection.h"
#include "core/io/readers/folders/folder_content.h"
#include "core/io/readers/readers.h"
#include "core/io/streams/archive_source.h"
#include "core/io/streams/compression.h"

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

LoadedGraphs finish_as(GraphFormat format, Reading& reading) {
  const bool is_piece = reading.options.graph.is_piece;
  const std::string& name = reading.name;
  LoadedGraphs loaded = std::move(reading).finish();
  loaded.format = name_of(format).words;
  if (!is_piece) warn_of_odd_labels(name, loaded);
  return loaded;
}

LoadedGraphs load_folder(const Folder& folder, const std::string& name, const InputOptions& options,
                         const Parallel& parallel) {
  Reading reading{name, options, parallel};
  const FolderContent content = survey_folder(folder, reading);
  if (content.format) {
    check_input_options(*content.format, options, name);
    (content.format == GraphFormat::kOgb ? read_ogb : read_tudataset)(folder, content.path,
                                                                      reading);
    return finish_as(*content.format, reading);
  }
  TextSource source(folder.open(content.path), options.encoding);
  LoadedGraphs loaded = load_graphs(source, options, parallel);
  for (const auto messages : {&LoadedGraphs::notes, &LoadedGraphs::warnings}) {
    const std::vector<std::string>& first = reading.builder.loaded().*messages;
    (loaded.*messages).insert((loaded.*messages).begin(), first.begin(), first.end());
  }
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
  only_for(!options.columns.empty(), "columns", {kEdges, kSmiles, kSdf, kMatrixMarket, kAdjacency});
  only_for(options.separator.has_value(), "separator", {kEdges, kSmiles, kAdjacency, kSif});
  only_for(options.has_header.has_value(), "header", {kEdges, kSmiles});
  only_for(options.two_mode, "two_mode", {kEdges, kMatrixMarket, kAdjacency});
  only_for(options.atom_labels != AtomLabels{}, "atom_labels", {kSmiles, kSdf});
  const bool has_label_file = !options.vertex_labels_path.empty();
  only_for(has_label_file, "vertex_labels",
           {kEdges, kMatrixMarket, kMetis, kSif, kAdjacency, kDimacs});
  only_for(!options.vertex_attribute.empty() && !has_label_file, "vertex_attribute",
           {kGraphMl, kGexf, kGml, kNodeLink, kPajek, kOgb});
  only_for(!options.edge_attribute.empty(), "edge_attribute",
           {kGraphMl, kGexf, kGml, kNodeLink, kPajek, kOgb, kEdges});
  if (options.two_mode && has_label_file) {
    throw UsageError(
        fmt::format("the two sides of {} may share ids, which {} cannot tell apart; give "
                    "the sides distinct ids, and leave out {}",
                    name, option_name("vertex_labels"), option_name("two_mode")));
  }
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
  // The readers, indexed by GraphFormat. The formats that are folders have none here.
  constexpr std::array<decltype(&read_tve), kFormatNames.size()> kReaders{read_tve,
                                                                          read_json_lines,
                                                                          read_counted_lists,
                                                                          nullptr,
                                                                          read_edge_list,
                                                                          read_matrix_market,
                                                                          read_metis,
                                                                          read_graphml,
                                                                          read_smiles,
                                                                          read_sdf,
                                                                          read_gml,
                                                                          read_pajek,
                                                                          read_gexf,
                                                                          read_sif,
                                                                          read_node_link,
                                                                          read_graph6,
                                                                          read_dimacs,
                                                                          read_rdf,
                                                                          read_adjacency_matrix,
                                                                          nullptr};
  Reading reading{source.name(), options, parallel};
  const GraphFormat format =
      options.format ? *options.format : detect_format(source.peek(), reading);
  const auto read = kReaders[static_cast<std::size_t>(format)];
  if (read == nullptr) {
    reading.refuse(0, fmt::format("{} is a format of folders; give the one that holds its files",
                                  name_of(format).words));
  }
  check_input_options(format, options, source.name());
  read(source, reading);
  reading.take_warnings(source);
  reading.builder.loaded().must_be_last |= source.has_open_quote();
  return finish_as(format, reading);
}

LoadedGraphs load_graphs(const std::string& path, const InputOptions& options,
                         const Parallel& parallel) {
  std::error_code ignored;
  if (path != "-" && std::filesystem::is_directory(path, ignored)) {
    return load_folder(open_directory(path, parallel.stop), path, options, parallel);
  }
  std::unique_ptr<ByteSource> file = decompress(open_file(path, parallel.stop));
  if (archive_kind_of(*file)) {
    const std::string name = file->name();
    return load_folder(open_archive(path, std::move(file), parallel.stop), name, options, parallel);
  }
  TextSource source(std::move(file), options.encoding);
  LoadedGraphs loaded = load_graphs(source, options, parallel);
  if (const std::optional<GraphFormat> format = format_of_folder_around(path)) {
    loaded.warnings.push_back(
        fmt::format("{}: this is one file of {} data; give its folder to read the graphs", path,
                    name_of(*format).words));
  }
  return loaded;
}

}  // namespace lode::internal
