#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/io/readers/reading.h"

namespace lode::internal {

using Lines = std::vector<std::string_view>;

// They are trimmed. The text must end with a line end.
Lines first_lines(std::string_view text);

inline bool is_remark(std::string_view line) {
  return line.starts_with('#') || line.starts_with('%') || line.starts_with("//");
}

// Recognises the formats that declare themselves in a way that no other could.
std::optional<GraphFormat> format_by_signature(std::string_view text, const Lines& lines);

// The name of an XML document's first element, or nothing if the text is not XML.
std::optional<std::string_view> xml_root_of(std::string_view text);

// Throws an InputError that names the format, if the text is in a well-known one that is not read.
void refuse_foreign_format(std::string_view text, const Lines& lines, const Reading& reading);

}  // namespace lode::internal
