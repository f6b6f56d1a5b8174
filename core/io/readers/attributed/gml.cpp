// GML: lists of keys and values, in which a value is a number, a quoted text or a list in [ ].

#include <fmt/format.h>

#include <algorithm>
#include <pugixml.hpp>

#include "core/io/readers/attributed/attributed_graphs.h"
#include "core/io/readers/readers.h"

namespace lode::internal {
namespace {

// GML spells other characters than ASCII as XML does, such as "&#228;" and "&amp;".
std::string without_entities(std::string_view text) {
  if (text.find('&') == std::string_view::npos) return std::string(text);
  const std::string element = fmt::format("<a b=\"{}\"/>", text);
  pugi::xml_document document;
  document.load_buffer(element.data(), element.size(), pugi::parse_escapes, pugi::encoding_utf8);
  std::string decoded = document.child("a").attribute("b").value();
  return decoded.empty() || utf8_length(decoded) < decoded.size() ? std::string(text) : decoded;
}

class Gml {
 public:
  Gml(TextSource& source, Reading& reading)
      : text_(source.read_whole()), rest_(text_), reading_(reading), graphs_(reading, true) {}

  void read() {
    while (const std::optional<Pair> pair = next_pair(/*is_in_list=*/false)) {
      if (pair->is_list) lower_case(pair->key) == "graph" ? read_graph() : skip_list();
    }
    graphs_.finish();
  }

 private:
  struct Pair {
    std::string_view key;
    std::string value;
    bool is_text = false;
    bool is_list = false;  // Its '[' has been read.
  };

  // A graph may say that it is directed after its edges.
  struct HeldEdge {
    std::vector<Pair> pairs;
    std::uint64_t line;
  };

  static std::string lower_key(const Pair& pair) { return lower_case(pair.key); }

  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    line_ += static_cast<std::uint64_t>(std::ranges::count(taken, '\n'));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  // It is empty at the end of the file.
  std::string_view next_token() {
    while (!rest_.empty() && (is_blank(rest_[0]) || rest_[0] == '#')) {
      take(rest_[0] == '#' ? rest_.find('\n') : 1);
    }
    if (rest_.starts_with('[') || rest_.starts_with(']')) return take(1);
    if (!rest_.starts_with('"')) return take(rest_.find_first_of(" \t\r\n[]\""));
    const std::size_t end = rest_.find('"', 1);
    if (end == std::string_view::npos) {
      reading_.refuse(line_, "a quoted text is not closed; close it");
    }
    return take(end + 1);
  }

  // Returns nothing at the end of the list, or of the file.
  std::optional<Pair> next_pair(bool is_in_list) {
    const std::string_view key = next_token();
    if (is_in_list ? key == "]" : key.empty()) return std::nullopt;
    const std::string_view value = next_token();
    if (value.empty()) {
      reading_.refuse(line_ - 1, "the file ends within a list; check that it is not cut off");
    }
    if (key == "[" || key == "]" || key[0] == '"' || is_number(key) || value == "]") {
      reading_.refuse(
          line_, fmt::format("{} {} is not a key and a value; check the quotes and brackets above",
                             quoted_excerpt(key), quoted_excerpt(value)));
    }
    if (value[0] == '"') {
      return Pair{key, without_entities(value.substr(1, value.size() - 2)), true};
    }
    return Pair{key, std::string(value), !is_number(value), value == "["};
  }

  void skip_list() {
    for (std::size_t depth = 1; depth > 0;) {
      const std::optional<Pair> pair = next_pair(true);
      depth = !pair ? depth - 1 : pair->is_list ? depth + 1 : depth;
    }
  }

  // Inner lists, such as those of graphics, are passed over.
  std::vector<Pair> read_flat_list() {
    std::vector<Pair> pairs;
    while (std::optional<Pair> pair = next_pair(true)) {
      pair->is_list ? skip_list() : pairs.push_back(std::move(*pair));
    }
    return pairs;
  }

  std::string take_value(std::vector<Pair>& pairs, std::string_view key, std::uint64_t line) const {
    auto pair = std::ranges::find(pairs, key, &Pair::key);
    if (pair == pairs.end()) pair = std::ranges::find(pairs, key, lower_key);
    if (pair == pairs.end()) reading_.refuse(line, fmt::format("this list has no {}; add it", key));
    std::string value = std::move(pair->value);
    pairs.erase(pair);
    return value;
  }

  static void set_all(const std::vector<Pair>& pairs, std::size_t item, AttributeTable& table) {
    for (const Pair& pair : pairs) table.set(item, pair.key, pair.value, pair.is_text);
  }

  void read_graph() {
    const std::uint64_t graph_line = line_;
    std::vector<Pair> own;
    std::vector<HeldEdge> edges;
    while (std::optional<Pair> pair = next_pair(true)) {
      const std::uint64_t line = line_;
      if (!pair->is_list) {
        own.push_back(std::move(*pair));
      } else if (lower_case(pair->key) == "edge") {
        edges.push_back({read_flat_list(), line});
      } else if (lower_case(pair->key) == "node") {
        std::vector<Pair> pairs = read_flat_list();
        const std::size_t node = graphs_.add_node(take_value(pairs, "id", line), line);
        set_all(pairs, node, graphs_.node_attributes);
      } else {
        skip_list();
      }
    }
    const auto own_value = [&](std::string_view key) {
      const auto pair = std::ranges::find(own, key, lower_key);
      return pair == own.end() ? std::string() : pair->value;
    };
    const bool has_arcs =
        own_value("directed") == "1" || lower_case(own_value("directed")) == "true";
    for (auto& [pairs, line] : edges) {
      const std::string source = take_value(pairs, "source", line);
      const std::size_t edge =
          graphs_.add_edge(source, take_value(pairs, "target", line), has_arcs, line);
      set_all(std::exchange(pairs, {}), edge, graphs_.edge_attributes);
    }
    set_all(own, graphs_.end_graph(own_value("name"), graph_line), graphs_.graph_attributes);
  }

  std::string text_;
  std::string_view rest_;
  std::uint64_t line_ = 1;
  Reading& reading_;
  AttributedGraphs graphs_;
};

}  // namespace

void read_gml(TextSource& source, Reading& reading) { Gml(source, reading).read(); }

}  // namespace lode::internal
