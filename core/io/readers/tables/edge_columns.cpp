#include "core/io/readers/tables/edge_columns.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/readers/label_choice.h"
#include "core/io/readers/tables/python_dictionary.h"
#include "core/io/readers/tables/unnamed_columns.h"

namespace lode::internal {
namespace {

constexpr std::array kEdgeRoles{Role::kFrom,    Role::kTo,    Role::kLabel, Role::kFromLabel,
                                Role::kToLabel, Role::kGraph, Role::kClass};

// A header of one-letter names, such as "u v", could as well be an edge between two vertices.
bool names_ends(const Cells& row) {
  const Columns named(row, kEdgeRoles);
  return named[Role::kFrom] && named[Role::kTo] &&
         (row[*named[Role::kFrom]].size() > 1 || row[*named[Role::kTo]].size() > 1);
}

Table survey_edges(std::string_view text, const InputOptions& options) {
  std::vector<ColumnChoice> choices =
      options.columns.empty() ? std::vector<ColumnChoice>() : parse_columns(options.columns);
  if (!options.edge_attribute.empty()) choices.push_back({Role::kLabel, options.edge_attribute});
  return survey_table(text, options, [&](const Cells& row) {
    return names_ends(row) || std::ranges::any_of(choices, [&](const ColumnChoice& choice) {
             return !whole_number(choice.column) &&
                    std::ranges::find(row, lower_case(choice.column), lower_case) != row.end();
           });
  });
}

// KONECT starts a file with such as "% bip unweighted". This returns "sym", "asym", "bip" or "".
std::string_view konect_kind(std::string_view text) {
  if (!text.starts_with('%')) return "";
  const std::vector<std::string_view> words = split_at_blanks(text.substr(1, text.find('\n')));
  if (words.empty() || words.size() > 3) return "";
  if (words[0] == "bipartite") return "bip";
  return words[0] == "sym" || words[0] == "asym" || words[0] == "bip" ? words[0] : "";
}

// Decides which column a header with one name too few has left out.
void settle_short_header(Table& table, Reading& reading) {
  if (!table.is_header_short || table.width < 3) return;
  const bool may_be_names = table.values_of(0).size() == table.sample.size() &&
                            (table.width > 3 || table.share_of(2, is_weight_or_time) == 0);
  const bool are_names =
      table.is_header_quoted || (table.counts_rows(0) && table.share_of(1, is_number) == 0);
  std::array<Interpretation, 2> interpretations{{
      {evidence_of(may_be_names, may_be_names && are_names), "row names",
       option_name("columns", "from=2,to=3")},
      {Evidence::kPlausible, "vertices", option_name("columns", "from=1,to=2")},
  }};
  // R puts quotes around what it parts by blanks.
  const std::size_t names_at = table.separator == kAnyBlanks ? 1 : 0;
  std::swap(interpretations[0], interpretations[names_at]);
  const bool takes_names =
      reading.options.columns.empty()
          ? reading.choose(table.header_line,
                           "the first column, under a header with a name too few,",
                           interpretations) == names_at
          : may_be_names && (are_names || names_at == 0);
  if (!takes_names) return;
  table.add_row_names();
  table.is_header_short = false;
}

// Gephi's "Type" says whether an edge is directed.
void take_directions(const Table& table, Columns& columns, Reading& reading) {
  for (std::size_t column = 0; column < table.header.size(); ++column) {
    if (lower_case(table.header[column]) != "type") continue;
    const double arcs = table.share_of(
        column, [](std::string_view cell) { return lower_case(cell) == "directed"; });
    const auto is_direction = [](std::string_view cell) {
      return lower_case(cell) == "directed" || lower_case(cell) == "undirected";
    };
    if (table.share_of(column, is_direction) < 1) continue;
    if (columns[Role::kLabel] == column) {
      Cells others = table.header;
      others[column].clear();
      columns[Role::kLabel] = Columns(others, kEdgeRoles)[Role::kLabel];
    }
    reading.has_declared_arcs = arcs > 0;
    if (arcs < 1 && reading.options.graph.directed) {
      reading.warn(0,
                   "it declares undirected edges, which were read as arcs from source to target; "
                   "leave out " +
                       option_name("directed"));
    }
  }
}

// The signs of a signed network are labels, and so are words. Weights and ratings are not.
bool has_konect_labels(std::string_view text, const Table& table) {
  if (table.values_of(2).empty()) return false;
  const auto is_sign = [](std::string_view cell) {
    return cell == "1" || cell == "+1" || cell == "-1";
  };
  const bool is_signed = text.substr(0, text.find('\n')).find("signed") != std::string_view::npos;
  return table.share_of(2, is_number) == 0 || (is_signed && table.share_of(2, is_sign) == 1);
}

// "source" may name where the data came from, and "from" and "to" a span of time.
void confirm_named_ends(const Table& table, const Columns& columns, Reading& reading) {
  const std::size_t from = *columns[Role::kFrom];
  const std::size_t to = *columns[Role::kTo];
  Cells rest = table.header;
  rest[from] = rest[to] = "";
  const Columns others(rest, kEdgeRoles);
  const auto ends = [&](std::size_t a, std::size_t b, bool is_plausible) {
    return Interpretation{evidence_of(is_plausible),
                          fmt::format("edges from {} to {}", table.name_of(a), table.name_of(b)),
                          option_name("columns", fmt::format("from={},to={}", a + 1, b + 1))};
  };
  const std::size_t other_from = others[Role::kFrom].value_or(0);
  const std::size_t other_to = others[Role::kTo].value_or(0);
  const bool has_other_pair = other_from != other_to && other_to < from &&
                              lower_case(rest[other_from]) == "source" &&
                              lower_case(rest[other_to]) == "target";
  const bool has_source_last = to > 0 && from > to && !columns.uses(to - 1) &&
                               !rest[to - 1].empty() && !table.counts_rows(to - 1) &&
                               lower_case(table.header[from]) == "source";
  reading.choose(table.header_line, "the table",
                 {ends(from, to, true), ends(other_from, other_to, has_other_pair),
                  ends(to > 0 ? to - 1 : 0, to, has_source_last)});
}

// Rows such as "(0, 1)" are printed tuples, and their brackets would become parts of the names.
void warn_of_brackets(const Table& table, const Columns& columns, Reading& reading) {
  const auto opens_bracket = [](std::string_view cell) {
    return cell.find_first_of("([{") == 0 && cell.find_first_of(")]}") == std::string_view::npos;
  };
  if (table.share_of(*columns[Role::kFrom], opens_bracket) < 1) return;
  reading.warn(table.first_data_line,
               "the rows are split inside brackets, which were read as parts of the vertices' "
               "names; remove the brackets, or put each name in quotes");
}

// Takes the label from NetworkX's dictionaries, if the last column holds those.
bool take_dictionaries(EdgeTable& layout, Reading& reading) {
  const Table& table = layout.table;
  const auto is_dictionary = [](std::string_view cell) { return cell.starts_with('{'); };
  if (table.width != 3 || table.share_of(2, is_dictionary) < 1 ||
      (layout.columns[Role::kLabel] && reading.options.edge_attribute.empty())) {
    return false;
  }
  std::vector<AttributeUse> keys;
  for (const Cells& row : table.sample) {
    for (const DictionaryEntry& entry :
         parse_python_dictionary(row[2]).value_or(std::vector<DictionaryEntry>())) {
      if (std::ranges::find(keys, entry.key, &AttributeUse::name) == keys.end()) {
        keys.push_back({std::string(entry.key), entry.is_text});
      }
    }
  }
  if (const auto key =
          choose_label_attribute(keys, reading.options.edge_attribute, "edge", reading)) {
    layout.columns[Role::kLabel] = 2;
    layout.label_key = keys[*key].name;
  }
  return true;
}

// Whether two names in a header differ by no more than a counter, as in "V1" and "V2", or are
// forms of one word, as in "follower" and "followee".
bool name_one_kind(std::string_view first, std::string_view second) {
  const std::string a = lower_case(first);
  const std::string b = lower_case(second);
  const auto front = static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
  const auto back = static_cast<std::size_t>(
      std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend()).first - a.rbegin());
  const auto is_end_word = [](const std::string& name) {
    return std::ranges::any_of(
        split_at_blanks("from source src parent child sender citing"),
        [&](std::string_view word) { return name.find(word) != std::string::npos; });
  };
  return front >= 4 || front + back + 1 >= std::max(a.size(), b.size()) || is_end_word(a);
}

// Numbers that count two kinds of things, such as users and films, would be taken for one set.
bool may_be_two_mode(std::string_view text, const EdgeTable& layout) {
  const Table& table = layout.table;
  const std::size_t from = layout.columns[Role::kFrom].value_or(0);
  const std::size_t to = layout.columns[Role::kTo].value_or(0);
  if (table.share_of(from, is_number) < 1 || table.share_of(to, is_number) < 1) return false;
  for (; text.starts_with('#') || text.starts_with('%'); text.remove_prefix(text.find('\n') + 1)) {
    const std::string comment = lower_case(text.substr(0, text.find('\n')));
    if (comment.find("bipartite") != std::string::npos ||
        comment.find("two-mode") != std::string::npos) {
      return true;
    }
  }
  return !table.header.empty() && !names_ends(table.header) &&
         !name_one_kind(table.header[from], table.header[to]);
}

// OGB and others list the edges of many graphs in one file, and number each graph's from 0 again.
void warn_of_restarts(const Table& table, Reading& reading) {
  if (table.width != 2 || !table.header.empty() || table.sample.empty() ||
      std::ranges::count(table.sample[0], "0") == 0) {
    return;
  }
  std::size_t restarts = 0;
  for (std::size_t i = 1; i < table.sample.size(); ++i) {
    restarts +=
        table.sample[i] == table.sample[0] && table.sample[i - 1] != table.sample[0] ? 1 : 0;
  }
  if (restarts < 2) return;
  reading.choose(table.first_data_line, "the file, in which this row comes again and again,",
                 {{Evidence::kPlausible, "one graph", option_name("columns", "from,to")},
                  {Evidence::kPlausible, "OGB's graphs, each numbered from 0", "its folder"}});
}

std::vector<std::string> possible_header_of(const EdgeTable& layout) {
  const Table& table = layout.table;
  if (!table.header.empty() || table.sample.size() < 3) return {};
  std::vector<std::string> ends;
  for (const Role role : {Role::kFrom, Role::kTo}) {
    ends.push_back(table.sample[0][layout.columns[role].value_or(0)]);
  }
  const auto has_an_end = [&](const Cells& row) {
    return std::ranges::find_first_of(row, ends) != row.end();
  };
  const bool is_data = std::ranges::any_of(table.sample[0], is_number) ||
                       std::any_of(table.sample.begin() + 1, table.sample.end(), has_an_end);
  // Ids of one scheme differ in their digits alone.
  const auto scheme_of = [](std::string word) {
    std::erase_if(word, [](char c) { return c >= '0' && c <= '9'; });
    return word;
  };
  const bool is_like_next =
      scheme_of(ends[0]) == scheme_of(table.sample[1][layout.columns[Role::kFrom].value_or(0)]);
  return is_data || is_like_next ? std::vector<std::string>() : ends;
}

void settle_modes(std::string_view text, EdgeTable& layout, Reading& reading) {
  const InputOptions& options = reading.options;
  layout.is_two_mode = options.two_mode || konect_kind(text) == "bip";
  if (layout.is_two_mode && !options.vertex_labels_path.empty()) {
    reading.refuse(1, "this line says that the two columns count their vertices apart, and " +
                          option_name("vertex_labels") +
                          " cannot tell the sides apart; leave it out");
  }
  if (layout.is_two_mode) {
    reading.note(fmt::format("Took the two columns as different sets of vertices, {} and {}.",
                             kSideLabels[0], kSideLabels[1]));
  } else if (options.columns.empty() && may_be_two_mode(text, layout)) {
    reading.choose(
        layout.table.header_line, "the same number in both columns",
        {{Evidence::kPlausible, "one vertex",
          option_name("columns",
                      fmt::format("from={},to={}", layout.columns[Role::kFrom].value_or(0) + 1,
                                  layout.columns[Role::kTo].value_or(0) + 1))},
         {Evidence::kPlausible, "two sets of vertices", option_name("two_mode")}});
  }
}

}  // namespace

Evidence edge_table_evidence(std::string_view text, const InputOptions& options) {
  constexpr double kUsualShare = 0.75;
  const Table table = survey_edges(text, options);
  const bool is_given =
      !options.columns.empty() &&
      std::ranges::count(parse_columns(options.columns), Role::kFrom, &ColumnChoice::role) > 0;
  return evidence_of(table.width > 1 && table.fitting_share >= kUsualShare,
                     is_given || names_ends(table.header) || !konect_kind(text).empty());
}

EdgeTable survey_edge_table(std::string_view text, Reading& reading) {
  const InputOptions& options = reading.options;
  EdgeTable layout{survey_edges(text, options)};
  Table& table = layout.table;
  settle_short_header(table, reading);
  Columns& columns = layout.columns = Columns(table.header, kEdgeRoles);
  take_directions(table, columns, reading);
  if (!columns[Role::kFrom] || !columns[Role::kTo]) {
    columns[Role::kFrom] = columns[Role::kTo] = std::nullopt;
  }
  if (!columns[Role::kGraph]) columns[Role::kClass].reset();
  if (const std::string_view kind = konect_kind(text); !kind.empty() && table.header.empty()) {
    // A weight and a time may follow.
    constexpr std::size_t kKonectWidth = 4;
    layout.has_optional_fields = true;
    table.width = std::max(table.width, kKonectWidth);
    for (Cells& row : table.sample) row.resize(table.width);
    columns[Role::kFrom] = 0;
    columns[Role::kTo] = 1;
    if (options.columns.empty() && has_konect_labels(text, table)) columns[Role::kLabel] = 2;
    reading.has_declared_arcs = kind == "asym";
  }
  columns.choose(table, kEdgeRoles, reading);
  if (columns[Role::kFrom].has_value() != columns[Role::kTo].has_value()) {
    reading.refuse(0,
                   option_name("columns") + " names one end of the edges; give both from and to");
  }
  if (!take_dictionaries(layout, reading) && !options.edge_attribute.empty()) {
    columns[Role::kLabel] = find_column(table, options.edge_attribute);
    if (!columns[Role::kLabel]) {
      reading.refuse(table.header_line,
                     fmt::format("there is no column {}; give a name from the header, or a number",
                                 quoted_excerpt(options.edge_attribute)));
    }
  }
  if (!columns[Role::kFrom]) {
    guess_edge_columns(table, columns, reading);
  } else if (options.columns.empty() && !table.header.empty()) {
    confirm_named_ends(table, columns, reading);
  }
  warn_of_brackets(table, columns, reading);
  reading.note(table.describe(columns.describe(table)));
  settle_modes(text, layout, reading);
  if (options.columns.empty() && !layout.is_two_mode) warn_of_restarts(table, reading);
  if (!options.has_header) layout.possible_header = possible_header_of(layout);
  return layout;
}

}  // namespace lode::internal
