#include "core/io/readers/detection/signatures.h"

#include <algorithm>

namespace lode::internal {
namespace {

Lines without_remarks(Lines lines) {
  std::erase_if(lines, [](std::string_view line) { return line.empty() || is_remark(line); });
  return lines;
}

// The format asks for two '%', but some repositories write one.
bool has_matrix_market_banner(const Lines& lines) {
  return std::ranges::any_of(lines, [](std::string_view line) {
    if (!line.starts_with('%')) return false;
    const std::string words =
        lower_case(line.substr(std::min(line.find_first_not_of("% "), line.size())));
    return words.starts_with("matrixmarket") &&
           (line.starts_with("%%M") || words.find(" matrix ") != std::string::npos);
  });
}

// A mol block's counts line starts with digits, and ends in its version.
bool has_mol_block(const Lines& lines) {
  return std::ranges::any_of(lines, [](std::string_view line) {
    return line == "M  END" || line == "$$$$" ||
           ((line.ends_with(" V2000") || line.ends_with(" V3000")) &&
            line.find_first_not_of("0123456789 ") + 5 == line.size() &&
            split_at_blanks(line).size() > 3);
  });
}

std::optional<GraphFormat> json_format_of(std::string_view text, std::string_view first_line) {
  if (text.starts_with('[')) {
    const std::string_view inner = trimmed(text.substr(1));
    return inner.starts_with('{') || inner.starts_with('[') ? std::optional(GraphFormat::kNodeLink)
                                                            : std::nullopt;
  }
  if (!text.starts_with('{')) return std::nullopt;
  const auto has = [&](std::string_view key) {
    return first_line.find(key) != std::string_view::npos;
  };
  const bool is_whole_object =
      first_line.ends_with('}') && !has("\"nodes\"") && !has("\"links\"") && !has("\"source\"");
  return is_whole_object || (has("\"vertices\"") && !has("\"nodes\":")) ? GraphFormat::kJsonLines
                                                                        : GraphFormat::kNodeLink;
}

bool starts_as_gml(const Lines& lines) {
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::string line = lower_case(lines[i].substr(0, 80));
    if (line == "graph") return i + 1 < lines.size() && lines[i + 1].starts_with('[');
    if (line.starts_with("graph")) {
      return trimmed(std::string_view(line).substr(5)).starts_with('[');
    }
    if (!line.starts_with("creator") && !line.starts_with("version") &&
        !line.starts_with("comment")) {
      break;
    }
  }
  return false;
}

bool has_pajek_vertices(const Lines& lines) {
  constexpr std::size_t kMostTitleLines = 50;
  return std::ranges::any_of(
      std::span(lines).first(std::min(lines.size(), kMostTitleLines)),
      [](std::string_view line) { return lower_case(line.substr(0, 9)) == "*vertices"; });
}

bool has_dimacs_problem(const Lines& lines) {
  const auto problem =
      std::ranges::find_if(lines, [](std::string_view line) { return take_word(line) != "c"; });
  if (problem == lines.end() || !problem->starts_with('p')) return false;
  const std::vector<std::string_view> words = split_at_blanks(*problem);
  return words.size() == 4 && words[0] == "p" && !is_number(words[1]) && whole_number(words[2]) &&
         whole_number(words[3]);
}

// Triples in a table may be IRIs too, but no full stop ends them.
bool starts_as_rdf(const Lines& lines) {
  if (lines.empty()) return false;
  std::string_view rest = lines[0];
  const std::string first = lower_case(take_word(rest));
  if (first == "@prefix" || first == "@base") return true;
  if (first == "prefix" || first == "base") {
    return rest.find('<') != std::string_view::npos && rest.find('>') != std::string_view::npos;
  }
  return (first.starts_with("_:") ||
          (first.starts_with('<') && first.find('>') != std::string::npos)) &&
         std::ranges::any_of(lines, [](std::string_view line) {
           return line.ends_with(" .") || line.ends_with("\t.") || line.ends_with(">.") ||
                  line.ends_with("\".");
         });
}

}  // namespace

Lines first_lines(std::string_view text) {
  constexpr std::size_t kMostLines = 2000;
  Lines lines;
  for (; !text.empty() && lines.size() < kMostLines; text.remove_prefix(text.find('\n') + 1)) {
    lines.push_back(trimmed(text.substr(0, text.find('\n'))));
  }
  return lines;
}

std::optional<std::string_view> xml_root_of(std::string_view text) {
  text = trimmed(text);
  const bool is_declared = text.starts_with("<?xml") || text.starts_with("<!");
  while (text.starts_with("<?") || text.starts_with("<!")) {
    const std::size_t end = text.starts_with("<!--") ? text.find("-->") : 1;
    text.remove_prefix(std::min(text.find('<', end), text.size()));
  }
  if (!text.starts_with('<')) return is_declared ? std::optional("") : std::nullopt;
  const std::string_view name = text.substr(1, text.find_first_of(" \t\r\n/>") - 1);
  const std::string_view tag = text.substr(0, text.find('>'));
  // Without any of these, "<a>" is more likely the name of a vertex.
  const bool is_markup = is_declared || name == "graphml" || name == "gexf" ||
                         (tag.find("=\"") != std::string_view::npos && !name.ends_with(':')) ||
                         text.find("</" + std::string(name) + ">") != std::string_view::npos;
  return is_markup ? std::optional(name) : std::nullopt;
}

std::optional<GraphFormat> format_by_signature(std::string_view text, const Lines& lines) {
  using enum GraphFormat;
  if (const std::optional<std::string_view> root = xml_root_of(text)) {
    return root == "graphml" ? std::optional(kGraphMl)
           : root == "gexf"  ? std::optional(kGexf)
                             : std::nullopt;
  }
  if (has_matrix_market_banner(lines)) return kMatrixMarket;
  if (has_mol_block(lines)) return kSdf;
  const Lines content = without_remarks(lines);
  if (content.empty()) return std::nullopt;
  if (const auto json = json_format_of(trimmed(text), content[0])) return json;
  if (starts_as_gml(content)) return kGml;
  if (has_pajek_vertices(content)) return kPajek;
  if (has_dimacs_problem(content)) return kDimacs;
  if (starts_as_rdf(content)) return kRdf;
  if (text.starts_with(">>") && text.substr(0, 12).find("6<<") != std::string_view::npos) {
    return kGraph6;
  }
  return std::nullopt;
}

}  // namespace lode::internal
