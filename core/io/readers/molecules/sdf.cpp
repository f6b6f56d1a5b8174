// Mol blocks, each with its data items and ended by "$$$$". RDKit reads the blocks.

#include <fmt/format.h>

#include "core/io/readers/molecules/molecules.h"
#include "core/io/readers/readers.h"
#include "core/io/readers/tables/columns.h"
#include "core/io/streams/line_reader.h"

namespace lode::internal {
namespace {

class SdFile {
 public:
  SdFile(TextSource& source, Reading& reading) : lines_(source), reading_(reading) {
    if (reading.options.columns.empty()) return;
    for (const auto& [role, item] : parse_columns(reading.options.columns)) {
      if (role != Role::kClass && role != Role::kName) {
        reading.refuse(0, "an SDF has only the roles class and name; give " +
                              option_name("columns", "class=ITEM,name=ITEM"));
      }
      (role == Role::kClass ? class_ : name_) = {item, true};
    }
  }

  bool next(MoleculeRecord& record) {
    bool is_in_block = true;
    std::string item;
    while (lines_.next() && trimmed(lines_.text()) != "$$$$") {
      const std::string_view line = lines_.text();
      if (record.line == 0) record = {lines_.number(), "", std::string(trimmed(line))};
      if (is_in_block) {
        record.text.append(line).push_back('\n');
        is_in_block = !line.starts_with("M  END");
      } else if (const std::size_t open = line.find('<');
                 line.starts_with('>') && open != std::string_view::npos) {
        item = line.substr(open + 1, line.find('>', open) - open - 1);
      } else if (line.starts_with("M  END")) {
        record.fault = "a second molecule follows this one without a line '$$$$'; add it";
      } else {
        class_.take(item, line, record.graph_class);
        name_.take(std::exchange(item, ""), line, record.name);
      }
    }
    if (!trimmed(record.text).empty()) return true;
    if (lines_.has_ended()) return false;
    record = {lines_.number(), "", "", "", "the record that ends here is empty; remove it"};
    return true;
  }

  void finish() {
    for (const Item* const item : {&class_, &name_}) {
      if (item->is_given && !item->is_found && item->name != "-") {
        reading_.refuse(0, fmt::format("no molecule has the data item {}; check {}",
                                       quoted_excerpt(item->name), option_name("columns")));
      }
    }
    if (!class_.is_given) {
      reading_.note(fmt::format("Took {} data item as the class; {} chooses one.",
                                class_.is_found ? "the 'class'" : "no",
                                option_name("columns", "class=ITEM")));
    }
  }

 private:
  struct Item {
    std::string name;
    bool is_given = false;
    bool is_found = false;

    void take(const std::string& item, std::string_view line, std::string& value) {
      if (item.empty() || lower_case(item) != lower_case(name)) return;
      value = trimmed(line);
      is_found = true;
    }
  };

  LineReader lines_;
  Reading& reading_;
  Item class_{"class"};
  Item name_;
};

}  // namespace

void read_sdf(TextSource& source, Reading& reading) {
  SdFile file(source, reading);
  read_molecules(
      GraphFormat::kSdf, [&](MoleculeRecord& record) { return file.next(record); }, reading);
  file.finish();
}

}  // namespace lode::internal
