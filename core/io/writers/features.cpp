#include "core/io/writers/features.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>

#include "core/base/error.h"
#include "core/io/fields.h"
#include "core/io/streams/block_writer.h"
#include "core/io/streams/temporary_file.h"

namespace lode::internal {
namespace {

class LibsvmWriter : public FeatureWriter {
 public:
  LibsvmWriter(const GraphSet& graphs, const GraphSet& patterns, Output& output)
      : graphs_(graphs),
        columns_(patterns.size()),
        targets_(libsvm_targets(graphs)),
        text_(output) {}

  void add(const FeatureRows& rows) override {
    for (GraphId row = 0; row < rows.rows(); ++row) {
      const std::string_view graph_class = graphs_.class_name(rows.first_graph + row);
      if (targets_.empty() && !graphs_.class_of.empty()) {
        text_ << graph_class;
      } else {
        text_ << static_cast<std::uint64_t>(std::ranges::lower_bound(targets_, graph_class) -
                                            targets_.begin());
      }
      GraphId last_column = 0;
      for (std::uint64_t i = rows.starts[row]; i < rows.starts[row + 1]; ++i) {
        text_ << ' ' << (last_column = rows.patterns[i] + 1) << ':' << rows.value(i);
      }
      // Programs that read LIBSVM take the number of columns from the highest one that they see, so
      // the last column has to appear even if it is all zeros.
      if (rows.first_graph + row == 0 && last_column < columns_) text_ << ' ' << columns_ << ":0";
      text_ << '\n';
    }
  }

  void finish() override { text_.finish(); }

 private:
  const GraphSet& graphs_;
  GraphId columns_;
  std::vector<std::string_view> targets_;
  BlockWriter text_;
};

class FeatureTableWriter : public FeatureWriter {
 public:
  FeatureTableWriter(const GraphSet& graphs, const GraphSet& patterns, Output& output)
      : graphs_(graphs), patterns_(patterns), text_(output) {}

  void add(const FeatureRows& rows) override {
    if (rows.first_graph == 0) write_header();
    for (GraphId row = 0; row < rows.rows(); ++row) {
      text_ << to_csv_field(graphs_.name(rows.first_graph + row));
      if (!graphs_.class_of.empty()) {
        text_ << ',' << to_csv_field(graphs_.class_name(rows.first_graph + row));
      }
      std::size_t column = 0;
      for (std::uint64_t i = rows.starts[row]; i < rows.starts[row + 1];
           column = rows.patterns[i++] + 1) {
        text_ << zeros(rows.patterns[i] - column) << ',' << rows.value(i);
      }
      text_ << zeros(patterns_.size() - column) << '\n';
    }
  }

  void finish() override {
    if (graphs_.size() == 0) write_header();
    text_.finish();
  }

 private:
  void write_header() {
    text_ << (graphs_.class_of.empty() ? "graph" : "graph,class");
    for (GraphId id = 0; id < patterns_.size(); ++id) {
      text_ << ',' << to_csv_field(patterns_.name(id));
      zeros_ += ",0";
    }
    text_ << '\n';
  }

  std::string_view zeros(std::size_t count) const { return {zeros_.data(), 2 * count}; }

  const GraphSet& graphs_;
  const GraphSet& patterns_;
  std::string zeros_;
  BlockWriter text_;
};

class FeatureMatrixWriter : public FeatureWriter {
 public:
  FeatureMatrixWriter(const GraphSet& graphs, const GraphSet& patterns, Output& output)
      : graphs_(graphs.size()), columns_(patterns.size()), output_(output) {}

  // The latest rows stay in memory, so a small result needs no file.
  void add(const FeatureRows& rows) override {
    if (last_.rows() > 0) spill();
    last_ = rows;
    entries_ += rows.patterns.size();
  }

  void finish() override {
    text_ << "%%MatrixMarket matrix coordinate integer general\n"
          << graphs_ << ' ' << columns_ << ' ' << entries_ << '\n';
    if (file_) check(std::fseek(file_.get(), 0, SEEK_SET) == 0);
    FeatureRows rows;
    for (const auto& [starts, patterns, copies] : spilled_) {
      load(rows.starts, starts);
      load(rows.patterns, patterns);
      load(rows.copies, copies);
      write(rows);
      rows.first_graph += rows.rows();
    }
    write(last_);
    output_.write(text_.view());
  }

 private:
  static void check(bool has_succeeded) {
    if (has_succeeded) return;
    throw OutputError(temporary_folder(), "cannot keep a temporary file: " + system_message(errno) +
                                              "; set TMPDIR to a folder with room");
  }

  template <class Items>
  std::size_t store(const Items& items) {
    check(items.empty() ||
          std::fwrite(items.data(), sizeof items[0], items.size(), file_.get()) == items.size());
    return items.size();
  }

  template <class Items>
  void load(Items& items, std::size_t count) {
    items.resize(count);
    check(count == 0 || std::fread(items.data(), sizeof items[0], count, file_.get()) == count);
  }

  void spill() {
    if (!file_) file_.reset(::fdopen(open_temporary_file().release(), "w+"));
    check(file_ != nullptr);
    spilled_.push_back({store(last_.starts), store(last_.patterns), store(last_.copies)});
  }

  void write(const FeatureRows& rows) {
    constexpr std::size_t kBlockBytes = 1 << 17;
    for (GraphId row = 0; row < rows.rows(); ++row) {
      const std::string start = std::to_string(rows.first_graph + row + 1) + ' ';
      for (std::uint64_t i = rows.starts[row]; i < rows.starts[row + 1]; ++i) {
        text_ << start << rows.patterns[i] + 1;
        rows.copies.empty() ? text_ << " 1\n" : text_ << ' ' << rows.copies[i] << '\n';
        if (text_.size() < kBlockBytes) continue;
        output_.write(text_.view());
        text_.truncate(0);
      }
    }
  }

  GraphId graphs_;
  GraphId columns_;
  Output& output_;
  TextBuffer text_;
  std::uint64_t entries_ = 0;
  FeatureRows last_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  std::vector<std::array<std::size_t, 3>> spilled_;  // The lengths of the three lists of some rows.
};

}  // namespace

std::vector<std::string_view> libsvm_targets(const GraphSet& graphs) {
  std::vector<std::string_view> classes;
  for (std::uint32_t id = 0; id < graphs.classes.size(); ++id) {
    classes.push_back(graphs.classes.text(id));
  }
  // LIBSVM needs a target on every line.
  if (std::ranges::count(graphs.class_of, kNoClass) > 0) classes.emplace_back();
  std::ranges::sort(classes);
  const auto is_target = [](std::string_view name) {
    return is_number(name) && name.find(',') == std::string_view::npos;
  };
  if (std::ranges::all_of(classes, is_target)) classes.clear();
  return classes;
}

std::unique_ptr<FeatureWriter> libsvm_writer(const GraphSet& graphs, const GraphSet& patterns,
                                             Output& output) {
  return std::make_unique<LibsvmWriter>(graphs, patterns, output);
}

std::unique_ptr<FeatureWriter> feature_table_writer(const GraphSet& graphs,
                                                    const GraphSet& patterns, Output& output) {
  return std::make_unique<FeatureTableWriter>(graphs, patterns, output);
}

std::unique_ptr<FeatureWriter> feature_matrix_writer(const GraphSet& graphs,
                                                     const GraphSet& patterns, Output& output) {
  return std::make_unique<FeatureMatrixWriter>(graphs, patterns, output);
}

}  // namespace lode::internal
