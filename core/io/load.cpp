#include "core/io/load.h"

#include "core/io/tve_reader.h"

namespace lode {

LoadedGraphs load_graphs(const std::string& path, const InputOptions& options,
                         const Parallel& parallel) {
  TextSource source(open_file(path, parallel.stop), options.encoding);
  LoadedGraphs loaded = read_tve(source, options.graph, parallel);
  loaded.warnings.insert(loaded.warnings.begin(), source.warnings().begin(),
                         source.warnings().end());
  return loaded;
}

}  // namespace lode
