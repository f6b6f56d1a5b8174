#include "core/io/fields.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace lode {

std::string to_field(std::string_view text) {
  const bool plain = !text.empty() && text[0] != '"' && std::ranges::none_of(text, is_blank);
  return plain ? std::string(text) : to_json_string(text);
}

std::string to_json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

bool from_json_string(std::string_view field, std::string& text) {
  const auto value = nlohmann::json::parse(field, nullptr, /*allow_exceptions=*/false);
  if (!value.is_string()) return false;
  text = value.get<std::string>();
  return true;
}

}  // namespace lode
