// A format that declares itself is taken at once. For each of the others, the evidence is weighed
// apart, and Reading::choose() decides. So the order of the tests can never hide a rival.

#include "core/io/readers/detection/detection.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/io/readers/detection/signatures.h"
#include "core/io/readers/graphs/graph6.h"
#include "core/io/readers/molecules/smiles_table.h"
#include "core/io/readers/tables/adjacency_layout.h"
#include "core/io/readers/tables/edge_columns.h"
#include "core/io/streams/compression.h"

namespace lode::internal {
namespace {

// This also accepts t/v/e lines whose fields are separated by something other than blanks. Such a
// file then gets an error from the t/v/e reader, instead of being misread as an edge list.
Evidence tve_evidence(const Lines& lines) {
  std::size_t tagged = 0;
  std::size_t others = 0;
  bool declares = false;
  bool is_typical = false;
  for (const std::string_view line : lines) {
    if (line.empty() || is_remark(line)) continue;
    const std::string tag = lower_case(line.substr(0, line.find_first_of(" \t,;")));
    const std::string_view rest = trimmed(line.substr(std::min(line.size(), tag.size() + 1)));
    const bool is_tagged =
        tag.size() == 1 && std::string_view("tveuxm").find(tag[0]) != std::string_view::npos;
    ++(is_tagged ? tagged : others);
    const bool is_header = tag == "t" && (rest.empty() || rest.starts_with('#'));
    declares = declares || tag == "v" || is_header;
    // "v x" alone could be an edge from a vertex v.
    is_typical = is_typical || is_header ||
                 (tag == "v" &&
                  (whole_number(rest) || rest.find_first_of(" \t,;") != std::string_view::npos));
  }
  const bool fits = declares && tagged >= others;
  return evidence_of(fits, tagged + others == 0 || (fits && is_typical));
}

bool looks_like_counted_lists(Lines lines) {
  std::erase(lines, "");
  const auto header = std::ranges::adjacent_find(lines, [](std::string_view a, std::string_view b) {
    return a.starts_with('#') && whole_number(b);
  });
  if (header == lines.end() || header - lines.begin() > 2) return false;
  const std::uint64_t vertices = whole_number(header[1]).value_or(0);
  const auto after_count = static_cast<std::uint64_t>(lines.end() - header - 2);
  if (vertices < after_count) {
    return whole_number(header[static_cast<std::ptrdiff_t>(2 + vertices)]).has_value();
  }
  return std::all_of(header + 2, lines.end(),
                     [](std::string_view line) { return split_at_blanks(line).size() == 1; });
}

// The lines of a METIS file may look like an edge list. What sets it apart is that it has as many
// lines as its header says, and that each vertex is listed by its own neighbours.
Evidence metis_evidence(Lines lines) {
  std::erase_if(lines, [](std::string_view line) { return line.starts_with('%'); });
  lines.erase(lines.begin(), std::ranges::find_if(lines, std::not_fn(&std::string_view::empty)));
  std::vector<std::vector<std::uint64_t>> rows;
  std::map<std::size_t, std::size_t> widths;
  for (const std::string_view line : lines) {
    rows.emplace_back();
    for (const std::string_view field : split_at_blanks(line)) {
      const std::optional<std::uint64_t> number = whole_number(field);
      if (!number) return Evidence::kNone;
      rows.back().push_back(*number);
    }
    if (!line.empty()) ++widths[rows.back().size()];
  }
  if (rows.size() < 2 || rows[0].size() < 2 || rows[0].size() > 4) return Evidence::kNone;
  const std::vector<std::uint64_t>& header = rows[0];
  const std::uint64_t flags = header.size() > 2 ? header[2] : 0;
  if (flags > 111 || flags % 10 > 1 || flags / 10 % 10 > 1) return Evidence::kNone;
  const std::uint64_t weights = flags / 100 + flags / 10 % 10 * (header.size() > 3 ? header[3] : 1);

  std::set<std::pair<std::uint64_t, std::uint64_t>> unanswered;
  for (std::size_t vertex = 1; vertex < rows.size(); ++vertex) {
    if (vertex > header[0] && !rows[vertex].empty()) return Evidence::kNone;
    for (std::size_t i = std::min(weights, rows[vertex].size()); i < rows[vertex].size();
         i += 1 + flags % 10) {
      const std::uint64_t other = rows[vertex][i];
      if (other == 0 || other > header[0] || other == vertex) return Evidence::kNone;
      if (other > vertex) unanswered.emplace(other, vertex);
      if (other < vertex && unanswered.erase({vertex, other}) == 0) return Evidence::kNone;
    }
  }
  const bool is_symmetric = unanswered.empty() || unanswered.begin()->first >= rows.size();
  constexpr std::size_t kConvincingRows = 100;
  return evidence_of(is_symmetric && rows.size() > header[0],
                     is_symmetric && (rows.size() > kConvincingRows || widths.size() > 1));
}

// Three fields on every row are triples, which an edge list reads as well. SIF shows by its lone
// vertices and its rows of several targets, with relations that are never vertices.
Evidence sif_evidence(const Lines& lines) {
  const bool has_tabs = std::ranges::any_of(
      lines, [](std::string_view line) { return line.find('\t') != std::string_view::npos; });
  std::set<std::string_view> relations;
  std::set<std::string_view> vertices;
  std::set<std::size_t> widths;
  std::size_t rows = 0;
  for (const std::string_view line : lines) {
    if (line.empty() || is_remark(line)) continue;
    const std::vector<std::string_view> fields =
        has_tabs ? split_at(line, '\t') : split_at_blanks(line);
    widths.insert(fields.size());
    rows += fields.size() > 1 ? 1 : 0;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      (i == 1 ? relations : vertices).insert(fields[i]);
    }
  }
  const auto is_no_relation = [&](std::string_view field) {
    return is_number(field) || vertices.contains(field);
  };
  return evidence_of(widths.size() > 1 && !widths.contains(2) && relations.size() < rows &&
                     std::ranges::none_of(relations, is_no_relation));
}

Evidence graph6_evidence(Lines lines) {
  std::erase(lines, "");
  return evidence_of(false, !lines.empty() && std::ranges::all_of(lines, is_spelled_as_graph6));
}

// The content of these formats may look like any table, so the name's ending counts as evidence.
std::optional<GraphFormat> format_by_ending(std::string_view name) {
  take_compression_suffix(name);
  const std::string ending = lower_case(name.substr(std::min(name.rfind('.'), name.size())));
  if (ending == ".sif") return GraphFormat::kSif;
  if (ending == ".smi" || ending == ".cxsmiles") return GraphFormat::kSmiles;
  if (ending == ".g6" || ending == ".s6" || ending == ".d6") return GraphFormat::kGraph6;
  if (ending == ".metis") return GraphFormat::kMetis;
  return std::nullopt;
}

}  // namespace

GraphFormat detect_format(std::string_view text, Reading& reading) {
  using enum GraphFormat;
  const InputOptions& options = reading.options;
  const Lines lines = first_lines(text);
  if (const std::optional<GraphFormat> format = format_by_signature(text, lines)) return *format;
  refuse_foreign_format(text, lines, reading);
  const bool is_table =
      !options.columns.empty() || options.separator || options.has_header || options.two_mode;
  const Evidence for_tve = is_table ? Evidence::kNone : tve_evidence(lines);
  if (for_tve == Evidence::kConvincing) return kTve;
  if (!is_table && looks_like_counted_lists(lines)) return kCounted;
  const std::optional<GraphFormat> named = format_by_ending(reading.name);
  if (named == kSif && options.columns.empty() && !options.has_header && !options.two_mode) {
    return kSif;
  }
  // Its alphabet holds '|', so a damaged file or a dialect could pass for a table.
  if (named == kGraph6 && !is_table && text.find_first_of(" \t,0123456789") == text.npos) {
    return kGraph6;
  }

  // Among equals the first is taken. A file that fits none gets the errors of an edge list.
  const std::array<std::pair<GraphFormat, Evidence>, 7> weighed{{
      {kTve, for_tve},
      {kMetis, is_table ? Evidence::kNone : metis_evidence(lines)},
      {kAdjacency, adjacency_evidence(text, options)},
      {kSif, is_table ? Evidence::kNone : sif_evidence(lines)},
      {kEdges, edge_table_evidence(text, options)},
      {kSmiles, smiles_table_evidence(text, options)},
      {kGraph6, is_table ? Evidence::kNone : graph6_evidence(lines)},
  }};
  std::vector<Interpretation> interpretations;
  for (const auto& [format, evidence] : weighed) {
    if (format == named && evidence != Evidence::kNone) return format;
    interpretations.push_back({evidence, std::string(name_of(format).words),
                               option_name("input_format", name_of(format).option)});
  }
  const auto [format, evidence] = weighed[reading.choose(0, "the file", interpretations)];
  reading.is_format_certain =
      evidence != Evidence::kNone && reading.builder.loaded().warnings.empty();
  return evidence == Evidence::kNone ? kEdges : format;
}

}  // namespace lode::internal
