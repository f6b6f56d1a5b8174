#include "core/io/readers/label_choice.h"

#include <fmt/format.h>

#include <algorithm>

namespace lode::internal {
namespace {

// The attributes of that name in any case, with the exact one first.
std::vector<std::size_t> attributes_named(std::span<const AttributeUse> attributes,
                                          std::string_view name) {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < attributes.size(); ++i) {
    if (lower_case(attributes[i].name) != lower_case(name)) continue;
    found.insert(attributes[i].name == name ? found.begin() : found.end(), i);
  }
  return found;
}

std::vector<std::size_t> likely_labels(std::span<const AttributeUse> attributes) {
  for (const std::string_view usual : {"label", "edge label", "type", "kind", "element", "symbol",
                                       "relation", "interaction", "yed label"}) {
    std::vector<std::size_t> found = attributes_named(attributes, usual);
    std::erase_if(found, [&](std::size_t i) { return attributes[i].holds_names; });
    if (!found.empty()) return found;
  }
  std::vector<std::size_t> texts;
  for (std::size_t i = 0; i < attributes.size(); ++i) {
    const std::string name = lower_case(attributes[i].name);
    if (attributes[i].is_text && !attributes[i].holds_names && name != "name" && name != "id" &&
        name != "shared name") {
      texts.push_back(i);
    }
  }
  return texts.size() == 1 ? texts : std::vector<std::size_t>();
}

}  // namespace

std::optional<std::size_t> choose_label_attribute(std::span<const AttributeUse> attributes,
                                                  const std::string& given, std::string_view kind,
                                                  Reading& reading) {
  constexpr std::size_t kMostListed = 20;
  std::vector<std::string> names;
  for (const AttributeUse& attribute : attributes.first(std::min(attributes.size(), kMostListed))) {
    names.push_back(quoted_excerpt(attribute.name));
  }
  if (attributes.size() > kMostListed) names.emplace_back("others");
  const std::string option = fmt::format("{}_attribute", kind);
  std::vector<std::size_t> found =
      given.empty() ? likely_labels(attributes) : attributes_named(attributes, given);
  if (!given.empty() && found.empty()) {
    reading.refuse(
        0, fmt::format("no {} has the attribute {}; {}", kind, quoted_excerpt(given),
                       names.empty() ? "leave out " + option_name(option)
                                     : fmt::format("give one of: {}", fmt::join(names, ", "))));
  }
  if (given.empty() && !names.empty()) {
    reading.note(
        fmt::format("Took {} as the {} labels; {} chooses among {}.",
                    found.empty() ? "no attribute" : quoted_excerpt(attributes[found[0]].name),
                    kind, option_name(option), fmt::join(names, ", ")));
  }
  if (found.empty()) return std::nullopt;
  std::vector<Interpretation> interpretations;
  for (const std::size_t i : found) {
    const std::string name = quoted_excerpt(attributes[i].name);
    interpretations.push_back({evidence_of(true, attributes[i].name == given),
                               "the attribute " + name, option_name(option) + " " + name});
  }
  return found[reading.choose(0, fmt::format("the {} label", kind), interpretations)];
}

}  // namespace lode::internal
