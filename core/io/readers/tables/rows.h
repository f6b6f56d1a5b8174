#pragma once

#include <string_view>
#include <vector>

#include "core/io/streams/text_source.h"

namespace lode::internal {

inline constexpr char kAnyBlanks = ' ';

// Splits whole lines into rows of fields, as in RFC 4180, and trims the blanks around each field.
// It removes quotes by rewriting the text in place, so that the fields can point into the text.
class RowSplitter {
 public:
  // With `keeps_extensions`, a field goes on through the " |...|" that CXSMILES puts after it.
  RowSplitter(TextBlock& block, char separator, bool keeps_extensions = false)
      : at_(block.text.data()),
        end_(at_ + block.text.size()),
        next_line_(block.first_line),
        separator_(separator),
        keeps_extensions_(keeps_extensions) {}

  // Moves to the next row that has a non-empty field. Returns false at the end.
  bool next();

  // The row's fields, without any empty ones at its end.
  const std::vector<std::string_view>& fields() const { return fields_; }
  std::size_t width() const { return width_; }
  std::uint64_t line() const { return line_; }
  bool has_broken_quote() const { return has_broken_quote_; }
  // Whether the row starts with an unquoted '#' or '%'. Comments do, but so do some vertex names.
  bool is_marked() const { return is_marked_; }

 private:
  bool is_padding(char c) const {
    return (c == ' ' || c == '\t' || c == '\r') && (c != separator_ || c == kAnyBlanks);
  }
  void split_at_separators();
  void split_between_blanks();
  std::string_view take_quoted();
  bool skip_extension();
  bool starts_dictionary() const;

  char* at_;
  char* end_;
  std::uint64_t next_line_;
  char separator_;
  bool keeps_extensions_;
  std::vector<std::string_view> fields_;
  std::size_t width_ = 0;
  std::uint64_t line_ = 0;
  bool has_broken_quote_ = false;
  bool is_marked_ = false;
};

// Reads the next block. If that ends inside a quoted field, further blocks are appended until the
// field is closed, so that no row is cut in two.
bool next_whole_rows(TextSource& source, char separator, TextBlock& block);

}  // namespace lode::internal
