#include "runtime/simulation/trace_text.h"

#include <fmt/format.h>

#include <charconv>

#include "runtime/system/option_name.h"

namespace lode::internal {
namespace {

constexpr std::uint64_t kTraceVersion = 2;
constexpr std::size_t kTextBlockBytes = 1 << 20;
// These keep the simulator's sums inside 64 bits.
constexpr Nanoseconds kLongestOverhead = 1'000'000'000;
constexpr Nanoseconds kLongestTotal = Nanoseconds{1} << 60;
constexpr std::uint64_t kMostPercent = 1000;
constexpr std::uint64_t kMostChildren = UINT32_MAX;

constexpr std::array<std::pair<std::string_view, Nanoseconds Overheads::*>, 8> kOverheadNames = {{
    {"hand-over", &Overheads::hand_over},
    {"task", &Overheads::task},
    {"lock", &Overheads::lock},
    {"signal", &Overheads::signal},
    {"wake", &Overheads::wake},
    {"thread", &Overheads::thread},
    {"probe", &Overheads::probe},
    {"mapped-write", &Overheads::mapped_write},
}};

constexpr std::array<std::string_view, 4> kStepPrefixes = {"", "x", "p", "w"};

[[noreturn]] void refuse_damage(std::string_view cause) {
  throw TraceError(fmt::format("{}; record the trace again with {}", cause, option_name("trace")));
}

std::uint64_t read_number(std::string_view word, std::uint64_t most) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), number);
  if (error != std::errc() || end != word.end() || number > most) {
    refuse_damage("a number is missing, malformed or too large");
  }
  return number;
}

void append_steps(std::span<const Step> steps, std::string& text) {
  for (const Step step : steps) {
    text.append(" ")
        .append(kStepPrefixes[step.kind])
        .append(fmt::format_int(std::uint64_t{step.value}).c_str());
  }
}

}  // namespace

void write_trace(const Trace& trace, const std::function<void(std::string_view)>& write) {
  std::string text = fmt::format("lode-trace {}\n", kTraceVersion);
  for (const auto& [name, field] : kOverheadNames) {
    text += fmt::format("overhead {} {}\n", name, trace.overheads.*field);
  }
  text += fmt::format("serial {}\n", trace.serial);
  for (const TracedLoop& loop : trace.loops) {
    text += loop.is_pipeline ? "pipeline\n" : "items\n";
    for (const TracedItem& item : loop.items) {
      text += fmt::format("i {} {} {} {} {}\n", item.first_stage, item.parallel_stage,
                          item.last_stage, item.exclusive, item.write);
    }
  }
  for (const SearchTrace& search : trace.searches) {
    text += "search\n";
    for (std::size_t node = 0; node < search.size(); ++node) {
      text.append("n ").append(fmt::format_int(search.children(node)).c_str());
      append_steps(search.build(node), text);
      text += " /";
      append_steps(search.open(node), text);
      text += '\n';
      if (text.size() < kTextBlockBytes) continue;
      write(text);
      text.clear();
    }
  }
  write(text + "end\n");
}

class TraceParser::Words {
 public:
  explicit Words(std::string_view line) : rest_(line) {}

  // Empty at the end of the line.
  std::string_view next() {
    const auto is_space = [](char c) { return c == ' ' || c == '\t' || c == '\r'; };
    const auto* const start = std::ranges::find_if_not(rest_, is_space);
    const auto* const end = std::find_if(start, rest_.end(), is_space);
    rest_ = {end, rest_.end()};
    return {start, end};
  }

 private:
  std::string_view rest_;
};

void TraceParser::add_line(std::string_view line) {
  Words words(line);
  if (!has_header_) return read_header(words);
  const std::string_view kind = words.next();
  if (kind.empty() || kind[0] == '#') return;
  if (has_end_) refuse_damage("the trace goes on after its 'end' line");
  if (kind == "n") {
    read_node(words);
  } else if (kind == "overhead") {
    read_overhead(words);
  } else if (kind == "serial") {
    trace_.serial += read_time(words.next());
  } else if (kind == "loop") {
    trace_.summed_loops.push_back({read_time(words.next()), read_time(words.next()),
                                   read_time(words.next()), read_time(words.next())});
  } else if (kind == "items" || kind == "pipeline") {
    trace_.loops.push_back({kind == "pipeline", {}});
  } else if (kind == "i") {
    if (trace_.loops.empty()) refuse_damage("the item belongs to no loop");
    const auto time = [&] { return read_time(words.next()); };
    trace_.loops.back().items.push_back({time(), time(), time(), time(), time()});
  } else if (kind == "search") {
    check_search_is_whole();
    trace_.searches.emplace_back();
  } else if (kind == "end") {
    check_search_is_whole();
    has_end_ = true;
  } else {
    refuse_damage("this is no line of a trace");
  }
  if (!words.next().empty()) refuse_damage("the line has too many fields");
}

void TraceParser::read_header(Words& words) {
  if (words.next() != "lode-trace") {
    throw TraceError("this is not a trace; record one by mining with " + option_name("trace"));
  }
  const std::uint64_t version = read_number(words.next(), UINT64_MAX);
  if (version < 1 || version > kTraceVersion) {
    throw TraceError(fmt::format(
        "the trace has format version {}, and this lode reads up to version {}; use a newer lode",
        version, kTraceVersion));
  }
  trace_.keeps_threads = version > 1;
  has_header_ = true;
}

void TraceParser::read_overhead(Words& words) {
  const std::string_view wanted = words.next();
  for (const auto& [name, field] : kOverheadNames) {
    if (name != wanted) continue;
    trace_.overheads.*field = read_number(
        words.next(), field == &Overheads::mapped_write ? kMostPercent : kLongestOverhead);
    return;
  }
  refuse_damage("the overhead's name is unknown");
}

void TraceParser::read_node(Words& words) {
  if (trace_.searches.empty() || trace_.searches.back().missing_nodes() == 0) {
    refuse_damage("the node has no parent");
  }
  const std::uint64_t children = read_number(words.next(), kMostChildren);
  steps_.clear();
  std::size_t build_steps = SIZE_MAX;
  for (std::string_view word = words.next(); !word.empty(); word = words.next()) {
    if (word == "/" && build_steps == SIZE_MAX) {
      build_steps = steps_.size();
    } else if (word.starts_with(kStepPrefixes[Step::kExclusive])) {
      steps_.emplace_back(Step::kExclusive, read_time(word.substr(1)));
    } else if (word.starts_with(kStepPrefixes[Step::kWrite])) {
      steps_.emplace_back(Step::kWrite, read_time(word.substr(1)));
    } else if (word.starts_with(kStepPrefixes[Step::kLoop])) {
      const std::uint64_t pieces = read_number(word.substr(1), kMostChildren);
      steps_.emplace_back(Step::kLoop, pieces);
      for (std::uint64_t i = 0; i < pieces; ++i) {
        steps_.emplace_back(Step::kSerial, read_time(words.next()));
      }
    } else {
      steps_.emplace_back(Step::kSerial, read_time(word));
    }
  }
  if (build_steps == SIZE_MAX) refuse_damage("the node has no '/' between building and opening");
  const std::span<const Step> steps = steps_;
  trace_.searches.back().add_node(children, steps.first(build_steps), steps.subspan(build_steps));
}

void TraceParser::check_search_is_whole() const {
  if (!trace_.searches.empty() && trace_.searches.back().missing_nodes() > 0) {
    refuse_damage("the search above lacks nodes that it announced");
  }
}

Nanoseconds TraceParser::read_time(std::string_view word) {
  const Nanoseconds time = read_number(word, kLongestTotal - total_time_);
  total_time_ += time;
  return time;
}

Trace TraceParser::finish() && {
  if (!has_end_) refuse_damage("the trace has no 'end' line, so it is cut off");
  return std::move(trace_);
}

}  // namespace lode::internal
