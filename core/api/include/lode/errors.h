// What the library says, and how it fails. It never prints and never exits.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#define LODE_API __attribute__((visibility("default")))

namespace lode {

namespace internal {
struct Access;
struct ErrorDetails;
}  // namespace internal

// Spells an option for the reader of a message, from its field, such as "max_edges", and from a
// value for it, which may be empty.
using OptionSpelling = std::function<std::string(std::string_view field, std::string_view value)>;

// A sentence for a person. Its wording may change between releases.
class LODE_API Message {
 public:
  Message() = default;
  explicit Message(std::string text) : text_(std::move(text)) {}

  // Names options by their fields: "max_edges", or "header=yes".
  std::string text() const;
  // For a front end with names of its own, such as flags.
  std::string text(const OptionSpelling& spell) const;

 private:
  std::string text_;
};

// A user's text as the library's messages show it: in quotes, shortened, and with its control
// characters spelled out.
LODE_API std::string quote_in_message(std::string_view text);

// The base of all that the library throws, except for std::bad_alloc and for what a callback has
// thrown, which pass through. what() gives the place, the cause and, after a semicolon, the remedy.
// A plain Error is a fault of the system, such as a missing plug-in.
class LODE_API Error : public std::runtime_error {
 public:
  explicit Error(const Message& message, std::string file = {}, std::uint64_t line = 0);
  Error(const Error&) = default;
  Error& operator=(const Error&) = default;
  ~Error() override;

  const Message& message() const;
  // Empty and 0 where the fault has no such place. Lines count from 1.
  const std::string& file() const;
  std::uint64_t line() const;

 private:
  std::shared_ptr<const internal::ErrorDetails> details_;
};

// An option makes no sense, by itself, with another, or for this input.
class LODE_API UsageError : public Error {
 public:
  using Error::Error;
};

// The input cannot be read, is malformed, or is past a limit of the library.
class LODE_API InputError : public Error {
 public:
  using Error::Error;
};

// The output cannot be written. An older file of its name is still whole.
class LODE_API OutputError : public Error {
 public:
  using Error::Error;
};

// The output is a pipe that nobody reads any more. A process that does not ignore SIGPIPE gets that
// signal instead.
class LODE_API ClosedPipe : public OutputError {
 public:
  using OutputError::OutputError;
};

// The job was refused beforehand, as it cannot fit in the memory limit.
class LODE_API LimitError : public Error {
 public:
  using Error::Error;
};

// The run was stopped before the job had anything to give. Run::stop_reason() says why.
class LODE_API Stopped : public Error {
 public:
  using Error::Error;
};

// On rank 0: another rank has called Ranks::abort(). Run::stop_code() gives its status.
class LODE_API RankError : public Error {
 public:
  using Error::Error;
};

}  // namespace lode
