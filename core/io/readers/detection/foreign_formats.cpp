// Text formats that lode does not read, but knows well enough not to take them for an edge list.

#include <fmt/format.h>

#include <algorithm>

#include "core/io/readers/detection/signatures.h"

namespace lode::internal {
namespace {

constexpr std::string_view kSaveGraphs = "save the graphs as GraphML or as a CSV of edges";
constexpr std::string_view kSaveMolecules = "convert the molecules to SDF or SMILES";

struct ForeignFormat {
  std::string_view mark;  // In lower case.
  std::string_view name;
  std::string_view remedy = kSaveGraphs;
};

// By the name of the first element.
constexpr auto kXmlFormats = std::to_array<ForeignFormat>({
    {"html", "an HTML page", "download the file itself, and not the page that shows it"},
    {"rdf:rdf", "RDF/XML", "convert it to Turtle or N-Triples"},
    {"graph", "XGMML"},
    {"gxl", "GXL"},
    {"sbml", "SBML"},
    {"pathway", "KGML or GPML"},
    {"entryset", "PSI-MI XML", "download the MITAB form"},
    {"svg", "an SVG picture"},
    {"workbook", "an Excel workbook", "save the sheet as CSV"},
    {"cml", "CML", kSaveMolecules},
    {"molecule", "CML", kSaveMolecules},
    {"cdxml", "ChemDraw XML", kSaveMolecules},
});

// By the start of the first line that is not empty or a comment, or of one before it.
constexpr auto kTextFormats = std::to_array<ForeignFormat>({
    {"@<tripos>", "MOL2", kSaveMolecules},
    {"header    ", "PDB", kSaveMolecules},
    {"compnd    ", "PDB", kSaveMolecules},
    {"hetatm ", "PDB", kSaveMolecules},
    {"atom      ", "PDB", kSaveMolecules},
    {"inchi=", "InChI", kSaveMolecules},
    {"$rxn", "an RXN reaction", kSaveMolecules},
    {"nodedef>", "GDF"},
    {"leda.graph", "LEDA"},
    {"(tlp ", "Tulip"},
    {"dl n=", "UCINET DL"},
    {"dl n =", "UCINET DL"},
    {"*node data", "VNA"},
    {"format-version:", "OBO"},
    {"#nexus", "NEXUS"},
    {"@relation ", "ARFF"},
    {"version https://git-lfs", "a Git LFS pointer", "fetch the file itself with 'git lfs pull'"},
    {"lode-trace", "a trace", "give it to 'lode simulate'"},
});

// "[strict] graph|digraph [NAME] {", in which any blank may be a line end.
bool starts_as_dot(std::span<const std::string_view> lines) {
  std::string start;
  for (const std::string_view line : lines.first(std::min<std::size_t>(lines.size(), 4))) {
    start += lower_case(line.substr(0, 200)) + ' ';
  }
  const std::size_t brace = start.find('{');
  std::string_view head = trimmed(std::string_view(start).substr(0, brace));
  std::string_view keyword = take_word(head);
  if (keyword == "strict") keyword = take_word(head);
  return brace != std::string::npos && (keyword == "graph" || keyword == "digraph") &&
         (head.starts_with('"') || split_at_blanks(head).size() <= 1);
}

// Vertices "1 name", "2 name" and so on, a line "#", and edges between those numbers.
bool starts_as_tgf(const Lines& lines) {
  const auto mark = std::ranges::find(lines, "#");
  const auto id_of = [](std::string_view line) { return whole_number(take_word(line)); };
  if (mark - lines.begin() < 2 || mark + 1 >= lines.end() || !id_of(lines[0])) return false;
  const bool counts_up = std::adjacent_find(lines.begin(), mark, [&](auto a, auto b) {
                           return id_of(b) != id_of(a).value_or(0) + 1;
                         }) == mark;
  return counts_up && id_of(mark[1]) && id_of(mark[1]) <= id_of(mark[-1]);
}

// A count, a title, and rows of an element and three coordinates.
bool starts_as_xyz(const Lines& lines) {
  if (lines.size() < 3 || !whole_number(lines[0])) return false;
  const std::vector<std::string_view> words = split_at_blanks(lines[2]);
  return words.size() >= 4 && !is_number(words[0]) &&
         std::ranges::all_of(std::span(words).subspan(1, 3), [](std::string_view word) {
           return is_number(word) && word.find('.') != std::string_view::npos;
         });
}

std::optional<ForeignFormat> foreign_format_of(std::string_view text, const Lines& lines) {
  if (const std::optional<std::string_view> root = xml_root_of(text)) {
    const auto* const known =
        std::ranges::find(kXmlFormats, lower_case(*root), &ForeignFormat::mark);
    return known != kXmlFormats.end()
               ? *known
               : ForeignFormat{"", "XML of another kind than GraphML and GEXF"};
  }
  std::span<const std::string_view> rest = lines;
  for (bool is_in_comment = false; !rest.empty(); rest = rest.subspan(1)) {
    const std::string line = lower_case(rest[0].substr(0, 80));
    for (const ForeignFormat& format : kTextFormats) {
      if (line.starts_with(format.mark)) return format;
    }
    is_in_comment = is_in_comment || line.starts_with("/*");
    if (!is_in_comment && !line.empty() && !is_remark(line)) break;
    is_in_comment = is_in_comment && rest[0].find("*/") == std::string_view::npos;
  }
  if (rest.empty()) return std::nullopt;
  if (starts_as_dot(rest)) return {{"", "DOT"}};
  if (lower_case(rest[0]) == "dl") return {{"", "UCINET DL"}};
  if (rest[0].starts_with("data_") && std::ranges::count(lines, "loop_") > 0) {
    return {{"", "CIF", kSaveMolecules}};
  }
  if (rest[0].starts_with('(') && rest[0].ends_with(';')) return {{"", "Newick"}};
  if (starts_as_tgf(lines)) return {{"", "TGF"}};
  if (starts_as_xyz(lines)) return {{"", "XYZ", kSaveMolecules}};
  return std::nullopt;
}

}  // namespace

void refuse_foreign_format(std::string_view text, const Lines& lines, const Reading& reading) {
  // LGL's lines "# VERTEX" look like comments, so only the file's name gives it away.
  const bool is_lgl = lower_case(reading.name).ends_with(".lgl") && text.starts_with("# ");
  if (const auto format = is_lgl ? ForeignFormat{"", "LGL"} : foreign_format_of(text, lines)) {
    reading.refuse(0, fmt::format("this is {}, which lode does not read as graphs; {}",
                                  format->name, format->remedy));
  }
}

}  // namespace lode::internal
