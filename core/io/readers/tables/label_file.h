#pragma once

#include <optional>
#include <vector>

#include "core/io/readers/reading.h"
#include "core/io/readers/tables/columns.h"

namespace lode::internal {

// The file that the `vertex_labels` option names. Each row gives a vertex and its label; in a
// database, the vertex's graph comes first. A file of one column labels the vertices 1, 2, 3 and so
// on.
class LabelFile {
 public:
  // If the option is not given, the object is empty and labels no vertex.
  LabelFile(Reading& reading, bool names_graphs);

  // Reads a piece of the file of a network.
  LabelFile(Reading& reading, TextSource& piece);

  // Whether its rows name their vertices, and do not just count them.
  bool names_vertices() const { return names_vertices_; }
  // Whether the first row was read as data, though no other row has its label.
  bool may_start_with_header() const { return may_start_with_header_; }
  std::uint32_t size() const { return keys_.size(); }
  // A vertex of a network and its label, in the order of the file.
  std::pair<VertexName, std::string_view> row(std::uint32_t index) const {
    return {VertexName::of(keys_.text(index)), labels_.text(entries_[index].label)};
  }

  LabelId label_of(std::string_view graph, const VertexName& vertex);
  // The vertices of a graph that the file lists, and that label_of() has not been asked for.
  std::vector<VertexName> unused_in(std::string_view graph);
  // Warns of vertices that the file has no label for, and of rows that were never used.
  void finish();

 private:
  struct Entry {
    std::uint32_t label;
    std::uint64_t line;
    bool is_used = false;
  };

  Columns columns_of(const Table& table) const;
  void read(TextSource& source);
  void add(std::string_view graph, std::string_view vertex, std::string_view label,
           std::uint64_t line);
  std::string key_of(std::string_view graph, std::string_view vertex) const;

  Reading& reading_;
  const std::string& path_;
  bool names_graphs_;
  bool names_vertices_ = true;
  bool may_start_with_header_ = false;
  bool is_first_alone_ = false;  // No edge names its vertex.
  Dictionary keys_;
  std::vector<Entry> entries_;
  Dictionary labels_;
  Dictionary graphs_;
  std::vector<std::vector<std::uint32_t>> by_graph_;
  std::uint64_t lacking_ = 0;
  std::string first_lacking_;
};

}  // namespace lode::internal
