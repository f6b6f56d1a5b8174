#pragma once

#include <string>
#include <vector>

#include "apps/cli/options/options.h"
#include "core/io/readers/input_options.h"

namespace lode::internal {

// The options for reading, which mean the same in every command.
struct InputArguments {
  std::string path;
  InputOptions options;

  OptionGroup group(const std::string& name = "INPUT");
  // For a template or patterns, which are taken like the input, but have a format of their own.
  InputArguments companion(const std::string& other_path) const;
  // Throws UsageError if an output would replace a file of the input, or another output.
  void refuse_overwriting(const std::vector<std::string>& outputs) const;
};

}  // namespace lode::internal
