#include "core/io/readers/reading.h"

#include <fmt/format.h>

namespace lode::internal {

void Reading::reject(std::uint64_t line, std::string_view text) {
  if (!options.skip_invalid) {
    refuse(line, fmt::format("{}, or give {}", text, option_name("skip_invalid")));
  }
  if (builder.loaded().skipped++ < kSkipsShown) {
    warn(line, fmt::format("skipped: {}", text.substr(0, text.rfind("; "))));
  }
}

void Reading::take_warnings(const TextSource& source) {
  std::vector<std::string>& warnings = builder.loaded().warnings;
  warnings.insert(warnings.begin(), source.warnings().begin(), source.warnings().end());
}

LoadedGraphs Reading::finish() && {
  if (builder.loaded().graph_count == 0 && !options.graph.is_piece) {
    refuse(0, builder.loaded().skipped > 0
                  ? "every record in it is invalid; leave out " + option_name("skip_invalid") +
                        " to see why"
                  : "there is no graph in it; check that it is the right file, and is not cut off");
  }
  return std::move(builder).finish(parallel);
}

}  // namespace lode::internal
