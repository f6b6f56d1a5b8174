#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace lode {

// Every message gives the cause and then, after a semicolon, the remedy.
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
};

class OutputError : public Error {
 public:
  using Error::Error;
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

}  // namespace lode
