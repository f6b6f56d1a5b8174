#include <fmt/format.h>

#include <algorithm>

#include "core/api/src/data/dataset.h"
#include "core/io/writers/output_formats.h"

namespace lode::internal {
namespace {

const OutputFormat& format_by_name(const OutputState& output) {
  if (!output.is_folder() && output.ends_with(".smi .sdf .mol")) {
    throw UsageError(
        "molecules cannot be written, as their graphs have lost the charges and hydrogens; choose "
        "a format of graphs");
  }
  for (const OutputFormat& format : kOutputFormats) {
    if (output.is_folder() ? format.write == nullptr : output.ends_with(format.endings)) {
      return format;
    }
  }
  return kOutputFormats[0];
}

const OutputFormat& choose_output_format(const ConversionOptions& options,
                                         const OutputState& output) {
  check_revision(options);
  const OutputFormat& format =
      options.format.empty()
          ? format_by_name(output)
          : kOutputFormats[choose_word("format", options.format, output_formats())];
  if (format.write == nullptr && (!output.is_folder() || output.path() == "-")) {
    throw UsageError("a TUDataset is a folder; name it with " + option_name("output"));
  }
  return format;
}

Result<Conversion> convert_dataset(const DatasetState& dataset, const ConversionOptions& options,
                                   OutputState& output, Job& job) {
  const OutputFormat& format = choose_output_format(options, output);
  const LoadedGraphs& loaded = dataset.whole();
  auto result = std::make_shared<Conversion>(
      Conversion{std::string(format.name), format.keeps_graph_ids, format.keeps_vertex_ids});
  if (!job.run().is_root()) return result;
  dataset.require_vertex_ids();
  dataset.protect_from(output);
  job.enter(Job::Stage::kWriting);
  if (format.write == nullptr) {
    write_tudataset(loaded, output.path());
  } else {
    format.write(loaded, output.claim());
    output.commit();
  }
  if (!format.keeps_classes && !loaded.graphs.class_of.empty()) {
    job.warn(fmt::format("{} has no place for the graphs' classes", format.name));
  }
  return result;
}

}  // namespace
}  // namespace lode::internal

namespace lode {

using internal::Access;

std::vector<std::string> output_formats() {
  std::vector<std::string> names;
  names.reserve(internal::kOutputFormats.size());
  for (const internal::OutputFormat& format : internal::kOutputFormats) {
    names.emplace_back(format.name);
  }
  return names;
}

void check(const ConversionOptions& options, const Output& output) {
  internal::with_public_errors(
      [&] { internal::choose_output_format(options, *Access::state(output)); });
}

Result<Conversion> convert(const Dataset& dataset, const ConversionOptions& options,
                           const Output& output, const Run& run) {
  return internal::run_job(run, [&](internal::Job& job) {
    return internal::convert_dataset(*Access::state(dataset), options, *Access::state(output), job);
  });
}

}  // namespace lode
