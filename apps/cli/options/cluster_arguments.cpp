#include "apps/cli/options/cluster_arguments.h"

#include "apps/cli/options/options.h"

namespace lode::cli {

OptionGroup cluster_group(ReadOptions& reading) {
  return {"Under mpiexec",
          {choice_option<Distribution>(
               "--distribute", reading.distribute,
               {{"data", Distribution::kData}, {"patterns", Distribution::kPatterns}},
               "Split the input, or copy it and split the work (default: patterns if it fits)"),
           text_option("--partition-file", "FILE", reading.partition_file,
                       "Network: one part number a vertex, as from lode partition")}};
}

OptionGroup cluster_group(ReadOptions& reading, MiningOptions& mining) {
  OptionGroup group = cluster_group(reading);
  group.options.insert(
      group.options.end(),
      {number_option("--partitions", reading.partitions, 1,
                     "Network: the number of parts (default: one a rank)"),
       choice_option<Bounds>(
           "--bounds", mining.bounds,
           {{"both", Bounds::kBoth}, {"upper", Bounds::kUpper}, {"none", Bounds::kNone}},
           "Network: the support bounds to use (default: both)"),
       choice_option<Balance>("--balance", reading.balance,
                              {{"edges", Balance::kEdges}, {"graphs", Balance::kGraphs}},
                              "Database: what shards have equally many of (default: edges)"),
       text_option("--checkpoint", "DIR", mining.checkpoint,
                   "Save finished levels here, and resume from them")});
  return group;
}

}  // namespace lode::cli
