#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "runtime/system/option_name.h"

namespace lode::internal {

// Every message gives the cause and then, after a semicolon, the remedy. It names options
// through option_name().
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// An option's value makes no sense.
class UsageError : public Error {
 public:
  using Error::Error;
};

// The input cannot be read, is malformed, or is past a limit.
class InputError : public Error {
 public:
  using Error::Error;
  InputError(std::string_view file, std::string_view message);
  InputError(std::string_view file, std::uint64_t line, std::string_view message);

  // These are empty and 0 if the error has no file or no line.
  const std::string& file() const { return file_; }
  std::uint64_t line() const { return line_; }

 private:
  std::string file_;
  std::uint64_t line_ = 0;
};

class OutputError : public Error {
 public:
  using Error::Error;
  OutputError(std::string_view file, std::string_view message);

  const std::string& file() const { return file_; }

 private:
  std::string file_;
};

// The work cannot be done within a limit that the user or the machine has set.
class LimitError : public Error {
 public:
  using Error::Error;
};

// Whoever was reading the output has gone.
class ClosedPipe : public OutputError {
 public:
  ClosedPipe() : OutputError("the output pipe was closed") {}
};

// A stop was requested during work that has no partial result.
class Stopped : public Error {
 public:
  Stopped() : Error("stopped") {}
};

// The user's text in quotes, for a message: shortened, and with control characters spelled out.
std::string quoted_excerpt(std::string_view text);

// The system's words for errno.
std::string system_message(int error_number);

}  // namespace lode::internal
