#pragma once

#include <pugixml.hpp>
#include <string>
#include <vector>

#include "core/io/readers/reading.h"

namespace lode::internal {

// A whole XML file. pugixml expands no entities and never recurses.
class XmlDocument {
 public:
  // Throws InputError unless the text is one well-formed document under an element `root_name`.
  XmlDocument(TextSource& source, const char* root_name, const Reading& reading);

  pugi::xml_node root() const { return root_; }
  std::uint64_t line_of(pugi::xml_node node) const { return line_at(node.offset_debug()); }
  [[noreturn]] void refuse(pugi::xml_node node, std::string_view message) const {
    reading_.refuse(line_of(node), message);
  }

  // The element's own text, which comments and CDATA sections may have cut into pieces.
  static std::string text_of(pugi::xml_node element);

 private:
  std::uint64_t line_at(std::ptrdiff_t offset) const;

  const Reading& reading_;
  std::string text_;
  std::vector<std::ptrdiff_t> line_ends_;
  pugi::xml_document document_;
  pugi::xml_node root_;
};

}  // namespace lode::internal
