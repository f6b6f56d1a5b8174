#include "core/io/readers/detection.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/io/readers/molecules/smiles_table.h"

namespace lode::internal {
namespace {

using Lines = std::vector<std::string_view>;

Lines first_lines(std::string_view text) {
  constexpr std::size_t kMostLines = 2000;
  Lines lines;
  for (; !text.empty() && lines.size() < kMostLines; text.remove_prefix(text.find('\n') + 1)) {
    lines.push_back(trimmed(text.substr(0, text.find('\n'))));
  }
  return lines;
}

bool is_remark(std::string_view line) {
  return line.starts_with('#') || line.starts_with('%') || line.starts_with("//");
}

// This also accepts t/v/e lines whose fields are separated by something other than blanks. Such a
// file then gets an error from the t/v/e reader, instead of being misread as an edge list.
bool looks_like_tve(const Lines& lines) {
  std::size_t tagged = 0;
  std::size_t others = 0;
  bool declares = false;
  for (const std::string_view line : lines) {
    if (line.empty() || is_remark(line)) continue;
    const std::string tag = lower_case(line.substr(0, line.find_first_of(" \t,;")));
    const bool is_tagged =
        tag.size() == 1 && std::string_view("tveuxm").find(tag[0]) != std::string_view::npos;
    ++(is_tagged ? tagged : others);
    declares = declares || tag == "v" ||
               (tag == "t" && (line.size() == 1 || trimmed(line.substr(1)).starts_with('#')));
  }
  return tagged + others == 0 || (declares && tagged >= others);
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
bool looks_like_metis(Lines lines) {
  std::erase_if(lines, [](std::string_view line) { return line.starts_with('%'); });
  lines.erase(lines.begin(), std::ranges::find_if(lines, std::not_fn(&std::string_view::empty)));
  std::vector<std::vector<std::uint64_t>> rows;
  std::map<std::size_t, std::size_t> widths;
  for (const std::string_view line : lines) {
    rows.emplace_back();
    for (const std::string_view field : split_at_blanks(line)) {
      const std::optional<std::uint64_t> number = whole_number(field);
      if (!number) return false;
      rows.back().push_back(*number);
    }
    if (!line.empty()) ++widths[rows.back().size()];
  }
  if (rows.size() < 2 || rows[0].size() < 2 || rows[0].size() > 4) return false;
  const std::vector<std::uint64_t>& header = rows[0];
  const std::uint64_t flags = header.size() > 2 ? header[2] : 0;
  if (flags > 111 || flags % 10 > 1 || flags / 10 % 10 > 1) return false;
  const std::uint64_t weights = flags / 100 + flags / 10 % 10 * (header.size() > 3 ? header[3] : 1);

  std::set<std::pair<std::uint64_t, std::uint64_t>> unanswered;
  for (std::size_t vertex = 1; vertex < rows.size(); ++vertex) {
    if (vertex > header[0] && !rows[vertex].empty()) return false;
    for (std::size_t i = std::min(weights, rows[vertex].size()); i < rows[vertex].size();
         i += 1 + flags % 10) {
      const std::uint64_t other = rows[vertex][i];
      if (other == 0 || other > header[0] || other == vertex) return false;
      if (other > vertex) unanswered.emplace(other, vertex);
      if (other < vertex && unanswered.erase({vertex, other}) == 0) return false;
    }
  }
  const bool is_symmetric = unanswered.empty() || unanswered.begin()->first >= rows.size();
  constexpr std::size_t kConvincingRows = 100;
  return is_symmetric &&
         (rows.size() > std::min<std::uint64_t>(header[0], kConvincingRows) || widths.size() > 1);
}

void refuse_foreign_format(const Lines& lines, const std::string& name) {
  for (std::size_t i = 0; i < std::min<std::size_t>(lines.size(), 5); ++i) {
    const std::string line = lower_case(lines[i]);
    const bool opens_graph =
        line.starts_with("graph") || line.starts_with("digraph") || line.starts_with("strict ");
    const char* const format = opens_graph && line.find('{') != std::string::npos    ? "DOT"
                               : (opens_graph && line.ends_with('[')) || line == "[" ? "GML or JSON"
                               : line.starts_with("*vertices")                       ? "Pajek"
                               : line.starts_with("<?xml") || line.starts_with("<!doctype")
                                   ? "XML of another kind than GraphML"
                               : line.starts_with("lode-trace") ? "a trace"
                                                                : nullptr;
    if (format == nullptr) continue;
    throw InputError(name, i + 1,
                     fmt::format("this is {}, which lode does not read as graphs; save them as "
                                 "GraphML or as a CSV of edges",
                                 format));
  }
}

}  // namespace

GraphFormat detect_format(TextSource& source, const InputOptions& options) {
  const std::string_view text = source.peek();
  const std::string_view start = trimmed(text);
  const Lines lines = first_lines(text);
  const auto any_line = [&](const auto& test) { return std::ranges::any_of(lines, test); };
  if (any_line([](std::string_view line) {
        return lower_case(line.substr(0, 14)) == "%%matrixmarket";
      })) {
    return GraphFormat::kMatrixMarket;
  }
  if (any_line([](std::string_view line) {
        return line.starts_with('<') && line.find("<graphml") != std::string_view::npos;
      })) {
    return GraphFormat::kGraphMl;
  }
  if (any_line([](std::string_view line) {
        return line == "M  END" || line == "$$$$" || line.ends_with(" V2000") ||
               line.ends_with(" V3000");
      })) {
    return GraphFormat::kSdf;
  }
  if (start.starts_with('{')) return GraphFormat::kJsonLines;
  refuse_foreign_format(lines, source.name());
  if (options.columns.empty() && !options.separator && !options.has_header) {
    if (looks_like_tve(lines)) return GraphFormat::kTve;
    if (looks_like_counted_lists(lines)) return GraphFormat::kCounted;
    if (looks_like_metis(lines)) return GraphFormat::kMetis;
  }
  return looks_like_smiles_table(text, options) ? GraphFormat::kSmiles : GraphFormat::kEdges;
}

}  // namespace lode::internal
