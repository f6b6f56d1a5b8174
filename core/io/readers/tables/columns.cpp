#include "core/io/readers/tables/columns.h"

#include <fmt/format.h>

#include <algorithm>

namespace lode::internal {
namespace {

// For each Role, its own name and then the names that headers use for it, the least ambiguous
// first.
constexpr std::array<std::string_view, 9> kRoleWords = {
    "from source src fromnodeid sourceid fromid sourcenode fromnode node1 nodea vertex1 protein1 "
    "id1 head subject start startid biogrididinteractora officialsymbolinteractora officialsymbola "
    "idinteractora id(s)interactora interactora participanta u",
    "to target dst tonodeid targetid toid targetnode tonode dest destination node2 nodeb vertex2 "
    "protein2 id2 tail object end endid biogrididinteractorb officialsymbolinteractorb "
    "officialsymbolb idinteractorb id(s)interactorb interactorb participantb v",
    "label edgelabel relation edgetype type interaction predicate relationship rel bond kind",
    "from-label sourcelabel srclabel sourcetype fromtype",
    "to-label targetlabel dstlabel targettype totype",
    "graph graphid gid graphname",
    "class graphclass label graphlabel active hivactive activity outcome y",
    "smiles canonicalsmiles isomericsmiles smi",
    "name id molid moleculeid compoundid moleculechemblid chemblid title moleculename compoundname "
    "cid"};

std::string letters_of(std::string_view name) {
  std::string letters = lower_case(name);
  std::erase_if(letters, [](char c) {
    return is_blank(c) || std::string_view("_-.:#").find(c) != std::string_view::npos;
  });
  return letters;
}

std::string_view word_for(Role role) {
  return split_at_blanks(kRoleWords[static_cast<std::size_t>(role)])[0];
}

std::optional<Role> role_named(std::string_view word) {
  for (std::size_t i = 0; i < kRoleWords.size(); ++i) {
    const auto role = static_cast<Role>(i);
    // Only a role's own name counts, except that "source" and "target" may stand for "from" and
    // "to".
    if (suitability(word, role).value_or(SIZE_MAX) <= (role <= Role::kTo ? 1U : 0U)) return role;
  }
  return std::nullopt;
}

// Names for the two ends that belong together.
constexpr auto kPairedEnds =
    std::to_array<std::pair<std::string_view, std::string_view>>({{"from", "to"},
                                                                  {"source", "target"},
                                                                  {"src", "dst"},
                                                                  {"node1", "node2"},
                                                                  {"nodea", "nodeb"},
                                                                  {"vertex1", "vertex2"},
                                                                  {"protein1", "protein2"},
                                                                  {"id1", "id2"},
                                                                  {"head", "tail"},
                                                                  {"subject", "object"},
                                                                  {"interactora", "interactorb"},
                                                                  {"u", "v"}});

// Beside such a pair, a lone "source" tells where the data came from, and a lone "from" since when.
void complete_pair(const Cells& header, std::size_t& from, std::size_t& to) {
  for (const auto& [from_word, to_word] : kPairedEnds) {
    const auto first = std::ranges::find(header, from_word, letters_of);
    const auto second = std::ranges::find(header, to_word, letters_of);
    if (first == header.end() || second == header.end()) continue;
    if (*first != header[from] && *second != header[to]) continue;
    from = static_cast<std::size_t>(first - header.begin());
    to = static_cast<std::size_t>(second - header.begin());
    return;
  }
}

}  // namespace

std::optional<std::size_t> find_column(const Table& table, const std::string& name) {
  auto place = std::ranges::find(table.header, name);
  if (place == table.header.end()) {
    place = std::ranges::find(table.header, lower_case(name), lower_case);
  }
  if (place != table.header.end()) return place - table.header.begin();
  const std::uint64_t number = whole_number(name).value_or(0);
  return number >= 1 && number <= table.width ? std::optional(number - 1) : std::nullopt;
}

std::optional<std::size_t> suitability(std::string_view name, Role role) {
  const std::vector<std::string_view> words =
      split_at_blanks(kRoleWords[static_cast<std::size_t>(role)]);
  const auto word = std::ranges::find(words, letters_of(name), letters_of);
  return word == words.end() ? std::nullopt : std::optional<std::size_t>(word - words.begin());
}

std::vector<ColumnChoice> parse_columns(std::string_view text) {
  std::vector<std::string_view> items;
  for (std::size_t start = 0, end = 0; start <= text.size(); start = end + 1) {
    end = std::min(text.find(',', start), text.size());
    items.push_back(trimmed(text.substr(start, end - start)));
  }
  const auto is_skip = [](std::string_view item) {
    return item.empty() || item == "-" || item == "_" || item == "skip" || item == "weight" ||
           item == "time";
  };
  const bool lists_roles = std::ranges::all_of(
      items, [&](std::string_view item) { return is_skip(item) || role_named(item); });
  const bool lists_columns =
      text.find('=') == std::string_view::npos && (items.size() == 2 || items.size() == 3);
  std::vector<ColumnChoice> choices;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const std::size_t equals = items[i].find('=');
    const std::optional<Role> role = role_named(items[i].substr(0, equals));
    if (lists_roles) {
      if (role) choices.push_back({*role, std::to_string(i + 1)});
    } else if (lists_columns) {
      choices.push_back({static_cast<Role>(i), std::string(items[i])});
    } else if (role && equals != std::string_view::npos) {
      choices.push_back({*role, std::string(trimmed(items[i].substr(equals + 1)))});
    } else {
      throw UsageError(
          quoted_excerpt(items[i]) +
          " is not understood; give ROLE=COLUMN, or each column's role or '-' in turn. "
          "The roles are from, to, label, from-label, to-label, graph, class, smiles and name");
    }
    if (!choices.empty() &&
        std::ranges::count(choices, choices.back().role, &ColumnChoice::role) > 1) {
      throw UsageError(fmt::format("the role {} is given twice; give it one column",
                                   word_for(choices.back().role)));
    }
  }
  return choices;
}

Columns::Columns(const Cells& header, std::span<const Role> roles) {
  for (const Role role : roles) {
    std::size_t best = SIZE_MAX;
    for (std::size_t column = 0; column < header.size(); ++column) {
      const std::size_t score = suitability(header[column], role).value_or(SIZE_MAX);
      if (score >= best || uses(column)) continue;
      best = score;
      (*this)[role] = column;
    }
  }
  std::optional<std::size_t>& from = (*this)[Role::kFrom];
  std::optional<std::size_t>& to = (*this)[Role::kTo];
  if (from && to) complete_pair(header, *from, *to);
}

void Columns::choose(const Table& table, std::span<const Role> roles, const Reading& reading) {
  if (reading.options.columns.empty()) return;
  // A list without '=' describes all the columns, so the roles guessed from the header are dropped.
  if (reading.options.columns.find('=') == std::string::npos) by_role_ = {};
  for (const auto& [role, name] : parse_columns(reading.options.columns)) {
    if (std::ranges::find(roles, role) == roles.end()) {
      reading.refuse(
          0, fmt::format("this kind of table has no use for the role {}; leave it out "
                         "of {}, or give {}",
                         word_for(role), option_name("columns"), option_name("input_format")));
    }
    const std::optional<std::size_t> column = find_column(table, name);
    if (!column && name != "-") {
      reading.refuse(
          table.header_line,
          fmt::format(
              "there is no column {}; give a name from the header, or a number from 1 to {}",
              quoted_excerpt(name), table.width));
    }
    if (column) std::ranges::replace(by_role_, column, std::optional<std::size_t>());
    (*this)[role] = column;
  }
}

std::string Columns::describe(const Table& table) const {
  constexpr std::size_t kUnusedShown = 4;
  std::vector<std::string> parts;
  for (std::size_t role = 0; role < by_role_.size(); ++role) {
    if (by_role_[role]) {
      parts.push_back(fmt::format("{} as {}", table.name_of(*by_role_[role]),
                                  word_for(static_cast<Role>(role))));
    }
  }
  std::vector<std::string> unused;
  for (std::size_t column = 0; column < table.width && unused.size() <= kUnusedShown; ++column) {
    if (!uses(column)) {
      unused.push_back(unused.size() < kUnusedShown ? table.name_of(column) : "others");
    }
  }
  return fmt::format("{}{}{}", fmt::join(parts, ", "),
                     unused.empty() ? "" : "; not used: ", fmt::join(unused, ", "));
}

}  // namespace lode::internal
