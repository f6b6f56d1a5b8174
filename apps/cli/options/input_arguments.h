#pragma once

#include <lode/dataset.h>

#include <string>

#include "apps/cli/options/options.h"

namespace lode::cli {

// The options for reading, which mean the same in every command.
struct InputArguments {
  std::string path;
  ReadOptions options{.vertex_ids = false};  // A command that needs them asks for them.

  OptionGroup group(const std::string& name = "INPUT");
  // For a template or patterns, which are taken like the input, but have a format of their own.
  ReadOptions companion_options() const;
};

}  // namespace lode::cli
