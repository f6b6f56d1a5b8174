#include "apps/cli/options/cluster_arguments.h"

#include <fmt/format.h>

#include "apps/cli/options/options.h"
#include "core/base/error.h"

namespace lode::internal {

Option SpreadArguments::for_data(Option option, std::optional<Setting> setting) {
  option.set = [this, name = option.names, setting, set = option.set](const std::string& text) {
    set(text);
    given_.push_back({name, setting});
  };
  return option;
}

Option SpreadArguments::distribute_option() {
  return choice_option<Distribution>(
      "--distribute", distribution_,
      {{"data", Distribution::kData}, {"patterns", Distribution::kPatterns}},
      "Split the input, or copy it and split the work (default: patterns if it fits)");
}

OptionGroup SpreadArguments::network_group() {
  return {"Under mpiexec",
          {distribute_option(),
           for_data(text_option("--partition-file", "FILE", options_.partition_path,
                                "Network: one part number a vertex, as from lode partition"),
                    Setting::kNetwork)}};
}

OptionGroup SpreadArguments::group() {
  OptionGroup group = network_group();
  group.options.insert(
      group.options.end(),
      {for_data(number_option("--partitions", options_.partitions, 1,
                              "Network: the number of parts (default: one a rank)", kMostParts),
                Setting::kNetwork),
       for_data(choice_option<Bounds>(
                    "--bounds", options_.bounds,
                    {{"both", Bounds::kBoth}, {"upper", Bounds::kUpper}, {"none", Bounds::kNone}},
                    "Network: the support bounds to use (default: both)"),
                Setting::kNetwork),
       for_data(
           choice_option<Balance>("--balance", options_.balance,
                                  {{"edges", Balance::kEdges}, {"graphs", Balance::kGraphs}},
                                  "Database: what shards have equally many of (default: edges)"),
           Setting::kDatabase),
       for_data(text_option("--checkpoint", "DIR", options_.checkpoint_folder,
                            "Save finished levels here, and resume from them"),
                std::nullopt)});
  return group;
}

std::optional<Distribution> SpreadArguments::distribution() const {
  if (given_.empty()) return distribution_;
  if (distribution_ == Distribution::kPatterns) {
    throw UsageError(given_[0].name +
                     " is for --distribute data; give that, or leave the option out");
  }
  return Distribution::kData;
}

void SpreadArguments::check(const LocalInput& share) const {
  for (const auto& [name, setting] : given_) {
    if (!setting || setting == share.setting) continue;
    throw UsageError(
        fmt::format("{} is for a {}, and this is a {}; leave it out, or give --setting {}", name,
                    name_of(*setting), name_of(share.setting), name_of(*setting)));
  }
  if (options_.partitions != 0 && options_.partitions != share.part.partition.parts()) {
    throw UsageError(fmt::format("{} has {} parts, and not {}; leave out --partitions",
                                 options_.partition_path, share.part.partition.parts(),
                                 options_.partitions));
  }
}

}  // namespace lode::internal
