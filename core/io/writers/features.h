// The result of matching as a matrix, with a row for each graph and a column for each pattern.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "core/io/streams/output.h"
#include "core/pattern/feature_rows.h"

namespace lode::internal {

class FeatureWriter {
 public:
  virtual ~FeatureWriter() = default;
  // The rows must come in order.
  virtual void add(const FeatureRows& rows) = 0;
  virtual void finish() = 0;
};

// LIBSVM needs each class to be a number. If the classes are not numbers, they are numbered in
// sorted order, and this returns their names in that order.
std::vector<std::string_view> libsvm_targets(const GraphSet& graphs);

std::unique_ptr<FeatureWriter> libsvm_writer(const GraphSet& graphs, const GraphSet& patterns,
                                             Output& output);
std::unique_ptr<FeatureWriter> feature_table_writer(const GraphSet& graphs,
                                                    const GraphSet& patterns, Output& output);
// The format starts with the number of entries, so the rows wait in a temporary file.
std::unique_ptr<FeatureWriter> feature_matrix_writer(const GraphSet& graphs,
                                                     const GraphSet& patterns, Output& output);

}  // namespace lode::internal
