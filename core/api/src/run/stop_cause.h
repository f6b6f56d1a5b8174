#pragma once

#include <string>

#include "lode/run.h"

namespace lode::internal {

// Why work ends before it is done.
struct StopCause {
  StopReason reason = StopReason::kNone;
  int code = 0;
  std::string text;  // The start of a sentence, such as "Interrupted", or a failed rank's message.
};

}  // namespace lode::internal
