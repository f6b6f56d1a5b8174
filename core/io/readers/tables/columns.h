#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>

#include "core/io/readers/tables/table.h"

namespace lode::internal {

enum class Role { kFrom, kTo, kLabel, kFromLabel, kToLabel, kGraph, kClass, kSmiles, kName };

// One item of the `columns` option. That option lists the role of each column in turn, or pairs
// ROLE=COLUMN with a column's name or number, or the names of the columns for from, to and label.
// parse_columns() throws UsageError for anything else.
struct ColumnChoice {
  Role role;
  std::string column;
};
std::vector<ColumnChoice> parse_columns(std::string_view text);

// How well a column's name suits a role: 0 is best, and nothing means not at all. Case and
// punctuation do not matter.
std::optional<std::size_t> suitability(std::string_view name, Role role);

// Finds a column by its name in the header, or by its number from 1.
std::optional<std::size_t> find_column(const Table& table, const std::string& name);

// Which column of a table plays each role.
class Columns {
 public:
  Columns() = default;
  // Gives each role the column whose name in the header suits it best.
  Columns(const Cells& header, std::span<const Role> roles);

  // Applies the `columns` option. Throws InputError if it names a role that is not among `roles`,
  // or a column that the table lacks.
  void choose(const Table& table, std::span<const Role> roles, const Reading& reading);

  std::optional<std::size_t>& operator[](Role role) {
    return by_role_[static_cast<std::size_t>(role)];
  }
  const std::optional<std::size_t>& operator[](Role role) const {
    return by_role_[static_cast<std::size_t>(role)];
  }
  bool uses(std::size_t column) const {
    return std::ranges::find(by_role_, column) != by_role_.end();
  }

  // Empty if the role has no column, or the row ends before it.
  std::string_view cell(const RowSplitter& row, Role role) const {
    const std::size_t column = (*this)[role].value_or(SIZE_MAX);
    return column < row.fields().size() ? row.fields()[column] : std::string_view();
  }

  std::string describe(const Table& table) const;

 private:
  std::array<std::optional<std::size_t>, 9> by_role_;
};

}  // namespace lode::internal
