#include "core/io/readers/tables/label_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/readers/tables/columns.h"

namespace lode::internal {
namespace {

bool is_label_header(const Cells& row) {
  const auto names_vertex = [](const std::string& cell) {
    const std::string name = lower_case(cell);
    return suitability(name, Role::kName) || name.starts_with("vertex") || name.starts_with("node");
  };
  const auto names_label = [](const std::string& cell) {
    return suitability(cell, Role::kLabel) || suitability(cell, Role::kClass);
  };
  return std::ranges::any_of(row, names_label) &&
         (row.size() == 1 || std::ranges::any_of(row, names_vertex));
}

}  // namespace

LabelFile::LabelFile(Reading& reading, bool names_graphs)
    : reading_(reading), path_(reading.options.vertex_labels_path), names_graphs_(names_graphs) {
  if (path_.empty()) return;
  TextSource source = reading.open(path_);
  read(source);
  reading.take_warnings(source);
}

LabelFile::LabelFile(Reading& reading, TextSource& piece)
    : reading_(reading), path_(reading.options.vertex_labels_path), names_graphs_(false) {
  read(piece);
}

Columns LabelFile::columns_of(const Table& table) const {
  constexpr std::array kRoles{Role::kGraph, Role::kLabel, Role::kClass, Role::kName};
  Columns columns(table.header, kRoles);
  if (!columns[Role::kLabel]) columns[Role::kLabel] = columns[Role::kClass];
  if (const std::string& given = reading_.options.vertex_attribute; !given.empty()) {
    const std::optional<std::size_t> column = find_column(table, given);
    if (!column) {
      throw InputError(
          path_,
          fmt::format(
              "there is no column {}; give {} a name from the header, or a number from 1 to {}",
              quoted_excerpt(given), option_name("vertex_attribute"), table.width));
    }
    for (const Role role : kRoles) {
      if (columns[role] == column) columns[role].reset();
    }
    columns[Role::kLabel] = column;
  }
  if (table.width > 3 && !columns[Role::kLabel]) {
    throw InputError(
        path_,
        fmt::format("it is not clear which of the {} columns holds the labels; name it with {}",
                    table.width, option_name("vertex_attribute")));
  }
  if (table.width == 3 && table.header.empty() && !names_graphs_ && !columns[Role::kLabel]) {
    throw InputError(path_,
                     "it has 3 columns, but the edges name no graphs; keep a vertex and a label, "
                     "or head them 'id' and 'label'");
  }
  if (table.width == 3 && names_graphs_ && !columns[Role::kGraph]) columns[Role::kGraph] = 0;
  // R numbers the rows in a first column without a name.
  const bool has_row_numbers = table.width > 2 && !table.header.empty() &&
                               table.header[0].empty() && table.counts_rows(0) &&
                               table.sample[0][0] == "1";
  for (const Role role : {Role::kName, Role::kLabel}) {
    for (std::size_t column = has_row_numbers ? 1 : 0; column < table.width && !columns[role];
         ++column) {
      if (!columns.uses(column) && (table.width > 1 || role == Role::kLabel)) {
        columns[role] = column;
      }
    }
  }
  return columns;
}

void LabelFile::read(TextSource& source) {
  const std::string given = lower_case(reading_.options.vertex_attribute);
  Table table = survey_table(source.peek(), {}, [&](const Cells& row) {
    return is_label_header(row) || (!given.empty() && !whole_number(given) &&
                                    std::ranges::count(row, given, lower_case) > 0);
  });
  if (table.is_header_short) table.add_row_names();
  const Columns columns = columns_of(table);
  const std::size_t label_column = columns[Role::kLabel].value_or(0);
  may_start_with_header_ =
      table.header.empty() && table.sample.size() > 2 &&
      std::ranges::none_of(table.sample[0], is_number) &&
      std::ranges::count(table.sample, table.sample[0][label_column],
                         [&](const Cells& row) { return row[label_column]; }) == 1;
  names_graphs_ = names_graphs_ && columns[Role::kGraph];
  names_vertices_ = columns[Role::kName].has_value();
  reading_.note(fmt::format("In {}, took {}{}.", path_, columns.describe(table),
                            table.header.empty() ? ", with no header" : ""));

  for (TextBlock block; next_whole_rows(source, table.separator, block);) {
    for (RowSplitter row(block, table.separator); row.next();) {
      if (!table.is_data(row)) continue;
      if (const std::string fault = table.fault_of(row); !fault.empty()) {
        throw InputError(path_, row.line(), fault);
      }
      const std::string_view label = columns.cell(row, Role::kLabel);
      add(columns.cell(row, Role::kGraph),
          columns[Role::kName] ? columns.cell(row, Role::kName)
                               : std::to_string(entries_.size() + 1),
          label.empty() ? kNoLabel : label, row.line());
    }
  }
}

void LabelFile::add(std::string_view graph, std::string_view vertex, std::string_view label,
                    std::uint64_t line) {
  const std::uint32_t key = keys_.intern(key_of(graph, vertex));
  if (key < entries_.size()) {
    if (labels_.text(entries_[key].label) == label) return;
    throw InputError(path_, line,
                     fmt::format("line {} gave vertex {} another label; keep one of them",
                                 entries_[key].line, quoted_excerpt(vertex)));
  }
  entries_.push_back({labels_.intern(label), line});
  const std::uint32_t owner = graphs_.intern(names_graphs_ ? graph : "");
  by_graph_.resize(graphs_.size());
  by_graph_[owner].push_back(key);
}

// A NUL can separate the two parts of a key, because input text never holds one.
std::string LabelFile::key_of(std::string_view graph, std::string_view vertex) const {
  return names_graphs_ ? fmt::format("{}{}{}", vertex, '\0', graph) : std::string(vertex);
}

LabelId LabelFile::label_of(std::string_view graph, const VertexName& vertex) {
  if (path_.empty()) return reading_.builder.no_vertex_label();
  if (const std::optional<std::uint32_t> key = keys_.find(key_of(graph, vertex.text()))) {
    entries_[*key].is_used = true;
    return reading_.builder.vertex_label(labels_.text(entries_[*key].label));
  }
  if (lacking_++ == 0) first_lacking_ = vertex.text();
  return reading_.builder.no_vertex_label();
}

std::vector<VertexName> LabelFile::unused_in(std::string_view graph) {
  std::vector<VertexName> names;
  const std::optional<std::uint32_t> owner = graphs_.find(graph);
  if (!owner) return names;
  for (const std::uint32_t key : by_graph_[*owner]) {
    const std::string_view text = keys_.text(key);
    is_first_alone_ = is_first_alone_ || (key == 0 && !entries_[key].is_used);
    if (!entries_[key].is_used) names.push_back(VertexName::of(text.substr(0, text.find('\0'))));
  }
  return names;
}

void LabelFile::finish() {
  if (may_start_with_header_ && !entries_.empty() && (is_first_alone_ || !names_vertices_)) {
    reading_.choose(0, fmt::format("line {} of {}", entries_[0].line, path_),
                    {{Evidence::kPlausible, "a vertex", "the file a header 'id,label'"},
                     {Evidence::kPlausible, "a header", option_name("vertex_attribute", "NAME")}});
  }
  if (lacking_ > 0) {
    reading_.warn(
        0, fmt::format("{} has no label for {} of the vertices, such as {}; they got the label {}",
                       path_, lacking_, quoted_excerpt(first_lacking_), kNoLabel));
  }
  if (const auto unused = std::ranges::find(entries_, false, &Entry::is_used);
      unused != entries_.end()) {
    reading_.warn(
        0,
        fmt::format("{} names {} vertices that are not in it, the first on line {}; check the ids",
                    path_, std::ranges::count(entries_, false, &Entry::is_used), unused->line));
  }
}

}  // namespace lode::internal
