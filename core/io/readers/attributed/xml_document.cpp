#include "core/io/readers/attributed/xml_document.h"

#include <fmt/format.h>

#include <algorithm>

namespace lode::internal {
namespace {

constexpr int kDeepestElement = 256;

struct DepthCheck : pugi::xml_tree_walker {
  bool for_each(pugi::xml_node& node) override {
    if (depth() > kDeepestElement) too_deep = node;
    return too_deep.empty();
  }

  pugi::xml_node too_deep;
};

}  // namespace

XmlDocument::XmlDocument(TextSource& source, const char* root_name, const Reading& reading)
    : reading_(reading), text_(source.read_whole()) {
  for (std::size_t at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1)) {
    line_ends_.push_back(static_cast<std::ptrdiff_t>(at));
  }
  const pugi::xml_parse_result result = document_.load_buffer_inplace(
      text_.data(), text_.size(), pugi::parse_default | pugi::parse_ws_pcdata, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (result.status != pugi::status_ok) {
    reading.refuse(
        line_at(result.offset),
        fmt::format("the XML is malformed ({}); mend it, or check that it is not cut off",
                    result.description()));
  }
  DepthCheck check;
  if (!document_.traverse(check)) {
    refuse(check.too_deep,
           fmt::format("elements are nested over {} deep, which is the limit; flatten them",
                       kDeepestElement));
  }
  root_ = document_.child(root_name);
  if (root_.empty()) {
    reading.refuse(
        0, fmt::format("it has no element <{}>; check that it is the right file", root_name));
  }
  if (const pugi::xml_node second = root_.next_sibling(root_name); !second.empty()) {
    refuse(second, "a second document starts here; put all graphs in one");
  }
}

std::uint64_t XmlDocument::line_at(std::ptrdiff_t offset) const {
  return 1 + static_cast<std::uint64_t>(std::ranges::lower_bound(line_ends_, offset) -
                                        line_ends_.begin());
}

std::string XmlDocument::text_of(pugi::xml_node element) {
  std::string text;
  for (const pugi::xml_node piece : element.children()) {
    if (piece.type() == pugi::node_pcdata || piece.type() == pugi::node_cdata) {
      text += piece.value();
    }
  }
  return text;
}

}  // namespace lode::internal
