// Pajek's networks and projects: sections that start with a line such as "*Vertices 4" or "*Arcs".

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/io/readers/attributed/attributed_graphs.h"
#include "core/io/readers/readers.h"
#include "core/io/readers/tables/adjacency_layout.h"
#include "core/io/streams/line_reader.h"

namespace lode::internal {
namespace {

// Words, and texts in quotes, in which NetworkX and igraph escape a quote with a backslash.
std::vector<std::string> pajek_fields(std::string_view line) {
  std::vector<std::string> fields;
  while (!(line = trimmed(line)).empty()) {
    if (!line.starts_with('"')) {
      fields.emplace_back(take_word(line));
      continue;
    }
    std::string& field = fields.emplace_back();
    std::size_t i = 1;
    for (; i < line.size() && line[i] != '"'; ++i) {
      if (line.substr(i, 2) == "\\\"" && line.find('"', i + 2) != std::string_view::npos) ++i;
      field += line[i];
    }
    line.remove_prefix(std::min(i + 1, line.size()));
  }
  return fields;
}

class Pajek {
 public:
  Pajek(TextSource& source, Reading& reading)
      : lines_(source), reading_(reading), graphs_(reading, true) {}

  void read() {
    while (lines_.next_filled()) {
      if (lines_.text().starts_with('%') || lines_.text().starts_with('#')) continue;
      fields_ = pajek_fields(lines_.text());
      lines_.text().starts_with('*') ? begin_section() : read_line();
    }
    end_network();
    if (networks_ > 1) reading_.note("Took each of the project's networks as a graph.");
    graphs_.finish();
  }

 private:
  enum class Section { kOther, kVertices, kPairs, kLists, kMatrix, kPartition };

  std::string rest_of_title() const {
    return fmt::format("{}", fmt::join(std::span(fields_).subspan(1), " "));
  }

  void begin_section() {
    check_matrix_end();
    const std::string word = lower_case(fields_[0].substr(1));
    if (word == "vertices") return begin_vertices();
    if (word == "network") {
      end_network();
      name_ = rest_of_title();
    }
    is_in_extra_ = word == "partition" || word == "vector" || word == "permutation" ||
                   word == "cluster" || word == "hierarchy";
    partition_ = word == "partition" ? (fields_.size() > 1 ? rest_of_title() : word) : "";
    are_arcs_ = word.starts_with("arcs") || word == "matrix";
    section_ = word == "arcs" || word == "edges"           ? Section::kPairs
               : word == "arcslist" || word == "edgeslist" ? Section::kLists
               : word == "matrix"                          ? Section::kMatrix
                                                           : Section::kOther;
    if (section_ == Section::kOther && !is_in_extra_ && word != "network" &&
        word != "description") {
      reading_.warn(lines_.number(), "the section " + quoted_excerpt(fields_[0]) +
                                         " is not known, and was passed over; check its name");
    }
    if (section_ != Section::kOther && !is_open_) {
      lines_.refuse("edges come before their vertices; put '*Vertices N' above");
    }
    // "*Arcs :2 "cites"" holds the edges of one relation.
    relation_ = fields_.size() > 1 && fields_[1].starts_with(':') ? fields_.back() : "";
    if (!relation_.empty()) relations_[fields_[1].substr(1)] = relation_;
    position_ = 0;
  }

  void begin_vertices() {
    const std::optional<std::uint64_t> count =
        fields_.size() > 1 ? whole_number(fields_[1]) : std::nullopt;
    if (!count) lines_.refuse("the number of vertices is missing; write '*Vertices N'");
    position_ = 0;
    if (std::exchange(is_in_extra_, false)) {
      section_ = !partition_.empty() && is_open_ && count == vertices_ ? Section::kPartition
                                                                       : Section::kOther;
      return;
    }
    end_network();
    reading_.check_vertex_count(*count, 0, lines_.number());
    reading_.check_vertex_count((first_node_ += vertices_) + *count, 0, lines_.number());
    vertices_ = *count;
    left_vertices_ =
        fields_.size() > 2 ? std::min(whole_number(fields_[2]).value_or(0), vertices_) : 0;
    for (std::uint64_t i = 0; i < vertices_; ++i) {
      const std::size_t node = graphs_.add_node(std::to_string(i + 1), lines_.number());
      if (left_vertices_ > 0) {
        graphs_.node_attributes.set(node, "kind", kSideLabels[i < left_vertices_ ? 0 : 1], true);
      }
    }
    is_open_ = true;
    section_ = Section::kVertices;
  }

  void end_network() {
    check_matrix_end();
    if (!std::exchange(is_open_, false)) return;
    graphs_.end_graph(std::exchange(name_, ""), lines_.number());
    ++networks_;
  }

  std::uint64_t vertex_in(const std::string& field) const {
    const std::uint64_t vertex = whole_number(field).value_or(0);
    if (vertex >= 1 && vertex <= vertices_) return vertex;
    lines_.refuse(fmt::format("{} is no vertex; give a number from 1 to {}", quoted_excerpt(field),
                              vertices_));
  }

  std::size_t add_edge(std::uint64_t from, std::uint64_t to, bool is_arc,
                       const std::string& relation) {
    const std::size_t edge =
        graphs_.add_edge(std::to_string(from), std::to_string(to), is_arc, lines_.number());
    if (!relation.empty()) graphs_.edge_attributes.set(edge, "relation", relation, true);
    return edge;
  }

  void read_line() {
    switch (section_) {
      case Section::kVertices: {
        const std::uint64_t node = first_node_ + vertex_in(fields_[0]) - 1;
        if (fields_.size() > 1) graphs_.node_attributes.set(node, "label", fields_[1], true);
        return;
      }
      case Section::kPairs:
        return read_pair();
      case Section::kLists:
        for (const std::string& to : std::span(fields_).subspan(1)) {
          add_edge(vertex_in(fields_[0]), vertex_in(to), are_arcs_, relation_);
        }
        return;
      case Section::kMatrix:
        return read_matrix_cells();
      case Section::kPartition:
        if (position_ < vertices_) {
          graphs_.node_attributes.set(first_node_ + position_++, partition_, fields_[0], true);
        }
        return;
      case Section::kOther:
        return;
    }
  }

  // [RELATION:] FROM TO [WEIGHT] [l LABEL], among options for drawing.
  void read_pair() {
    std::span<const std::string> fields = fields_;
    std::string relation = relation_;
    if (fields[0].ends_with(':')) {
      const std::string number = fields[0].substr(0, fields[0].size() - 1);
      relation = relations_.try_emplace(number, number).first->second;
      fields = fields.subspan(1);
    }
    if (fields.size() < 2) lines_.refuse("this line does not name two vertices; write 'FROM TO'");
    const std::size_t edge =
        add_edge(vertex_in(fields[0]), vertex_in(fields[1]), are_arcs_, relation);
    if (fields.size() > 2 && is_number(fields[2])) {
      graphs_.edge_attributes.set(edge, "weight", fields[2], false);
    }
    if (const auto mark = std::ranges::find(fields, "l"); fields.end() - mark > 1) {
      graphs_.edge_attributes.set(edge, "label", mark[1], true);
    }
  }

  // A two-mode matrix has a row for each vertex of one side, and a column for each of the other.
  std::uint64_t matrix_columns() const { return vertices_ - left_vertices_; }
  std::uint64_t matrix_cells() const {
    return (left_vertices_ > 0 ? left_vertices_ : vertices_) * matrix_columns();
  }

  void read_matrix_cells() {
    for (const std::string& cell : fields_) {
      if (!is_number(cell) || position_ == matrix_cells()) {
        lines_.refuse(fmt::format("{} is not one of the matrix's {} numbers; remove it",
                                  quoted_excerpt(cell), matrix_cells()));
      }
      const std::uint64_t at = position_++;
      if (is_zero_cell(cell)) continue;
      graphs_.edge_attributes.set(
          add_edge(at / matrix_columns() + 1, left_vertices_ + at % matrix_columns() + 1,
                   left_vertices_ == 0, relation_),
          "weight", cell, false);
    }
  }

  void check_matrix_end() {
    if (section_ != Section::kMatrix) return;
    if (position_ < matrix_cells()) {
      lines_.refuse(
          fmt::format("the matrix ends after {} of its {} numbers; check that it is not cut off",
                      position_, matrix_cells()));
    }
    section_ = Section::kOther;
  }

  LineReader lines_;
  Reading& reading_;
  AttributedGraphs graphs_;
  std::vector<std::string> fields_;
  std::uint64_t networks_ = 0;

  // Of the current network.
  bool is_open_ = false;
  std::string name_;
  std::uint64_t first_node_ = 0;
  std::uint64_t vertices_ = 0;
  std::uint64_t left_vertices_ = 0;  // Those of the first side, in a two-mode network.
  std::map<std::string, std::string> relations_;

  // Of the current section.
  Section section_ = Section::kOther;
  bool are_arcs_ = false;
  bool is_in_extra_ = false;  // The next "*Vertices" starts a partition or the like.
  std::string relation_;
  std::string partition_;
  std::uint64_t position_ = 0;
};

}  // namespace

void read_pajek(TextSource& source, Reading& reading) { Pajek(source, reading).read(); }

}  // namespace lode::internal
