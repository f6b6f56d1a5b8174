#include "core/io/readers/folders/folder_content.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/base/sorting.h"
#include "core/io/streams/compression.h"

namespace lode::internal {
namespace {

// The endings of a format's edge file, and of another that it always has.
struct FolderFormat {
  GraphFormat format;
  std::string_view edges;
  std::string_view mark;
};

constexpr std::array kFolderFormats{
    FolderFormat{GraphFormat::kTuDataset, "_A.txt", "_graph_indicator.txt"},
    FolderFormat{GraphFormat::kOgb, "edge.csv", "num-node-list.csv"}};

std::optional<std::string> start_before(std::string_view path, std::string_view ending) {
  take_compression_suffix(path);
  if (!path.ends_with(ending)) return std::nullopt;
  return std::string(path.substr(0, path.size() - ending.size()));
}

// PyTorch Geometric keeps a copy further down, so only the topmost count.
std::vector<std::string> topmost_stems(const Folder& folder, std::string_view mark) {
  std::vector<std::string> stems;
  for (const std::string& file : folder.files) {
    if (std::optional<std::string> stem = start_before(file, mark)) {
      stems.push_back(std::move(*stem));
    }
  }
  sort_uniquely(stems);
  const auto depth_of = [](const std::string& stem) { return std::ranges::count(stem, '/'); };
  if (stems.empty()) return stems;
  const auto least = depth_of(std::ranges::min(stems, {}, depth_of));
  std::erase_if(stems, [&](const std::string& stem) { return depth_of(stem) > least; });
  return stems;
}

// How likely a file is to hold the graphs, by its name. 0 is not at all.
int likelihood_of(std::string_view file) {
  take_compression_suffix(file);
  const std::filesystem::path path(lower_case(file));
  const std::string name = path.filename();
  const auto is_among = [](const std::string& word, std::string_view words) {
    return std::ranges::count(split_at_blanks(words), word) > 0;
  };
  if (name.starts_with("out.")) return 3;  // KONECT.
  if (name.starts_with("readme") || name.starts_with("licen") ||
      is_among(path.extension(), ".md .html .htm .pdf .png .jpg .bib .py")) {
    return 0;
  }
  const bool is_graph =
      name == "edges.csv" || is_among(path.extension(),
                                      ".gml .graphml .gexf .net .paj .mtx .edges .edgelist .sif "
                                      ".sdf .smi .lg .g6 .col .nt .ttl");
  // SuiteSparse names the matrix as its folder, and others after it.
  return !is_graph                                                                    ? 1
         : path.stem() == path.parent_path().filename() && path.extension() == ".mtx" ? 3
                                                                                      : 2;
}

std::string listed(std::span<const std::string> files) {
  constexpr std::size_t kMostListed = 4;
  std::vector<std::string> names;
  for (const std::string& file : files.first(std::min(files.size(), kMostListed))) {
    names.push_back(quoted_excerpt(file));
  }
  return fmt::format("{}{}", fmt::join(names, ", "),
                     files.size() > kMostListed ? " and others" : "");
}

std::string choose_file(const Folder& folder, Reading& reading) {
  if (std::ranges::any_of(folder.files, [](const std::string& file) {
        return file == "[Content_Types].xml" || file == "mimetype";
      })) {
    reading.refuse(0,
                   "this is an Excel workbook or another office document, which lode does not "
                   "read; save the sheet as CSV");
  }
  int most = 1;
  for (const std::string& file : folder.files) most = std::max(most, likelihood_of(file));
  std::vector<std::string> likely;
  std::vector<std::string> others;
  for (const std::string& file : folder.files) {
    if (likelihood_of(file) > 0) (likelihood_of(file) == most ? likely : others).push_back(file);
  }
  if (!folder.is_archive && (most < 3 || likely.size() > 1)) {
    reading.refuse(0,
                   "this folder is no TUDataset, as it has no NAME_graph_indicator.txt, and no OGB "
                   "or KONECT folder; give a file of graphs");
  }
  if (likely.size() != 1) {
    reading.refuse(0, likely.empty()
                          ? "it holds no file of graphs; check that it is the right archive"
                          : fmt::format("it holds {}; unpack it, and give the one with the graphs",
                                        listed(likely)));
  }
  reading.note(fmt::format("Took the file {}{}.", quoted_excerpt(likely[0]),
                           others.empty() ? "" : "; not used: " + listed(others)));
  return likely[0];
}

}  // namespace

FolderContent survey_folder(const Folder& folder, Reading& reading) {
  for (const auto& [format, edges, mark] : kFolderFormats) {
    if (reading.options.format.value_or(format) != format) continue;
    const std::vector<std::string> stems = topmost_stems(folder, mark);
    if (stems.size() > 1) {
      reading.refuse(0, fmt::format("it holds both {} and {}; give a folder that holds a single {}",
                                    quoted_excerpt(stems[0]), quoted_excerpt(stems[1]),
                                    name_of(format).words));
    }
    if (!stems.empty()) return {format, stems[0]};
  }
  return {std::nullopt, choose_file(folder, reading)};
}

std::optional<GraphFormat> format_of_folder_around(const std::string& path) {
  for (const auto& [format, edges, mark] : kFolderFormats) {
    const std::optional<std::string> stem = start_before(path, edges);
    std::error_code ignored;
    for (const char* const ending : {"", ".gz"}) {
      if (stem && std::filesystem::exists(fmt::format("{}{}{}", *stem, mark, ending), ignored)) {
        return format;
      }
    }
  }
  return std::nullopt;
}

}  // namespace lode::internal
