// N-Triples and Turtle, parsed by serd. Resources are the vertices, and predicates label the edges.

#include <fmt/format.h>
#include <serd/serd.h>

#include <array>
#include <cstdio>
#include <exception>
#include <set>

#include "core/base/words.h"
#include "core/io/readers/readers.h"

namespace lode::internal {
namespace {

std::string_view view_of(const SerdNode& node) {
  return {reinterpret_cast<const char*>(node.buf), node.n_bytes};
}

// N-Quads has the name of a graph after each triple, which is left out.
SerdSyntax syntax_of(std::string_view text) {
  const std::vector<std::string_view> words = split_at_blanks(text.substr(0, text.find('\n')));
  const bool ends_in_graph =
      words.size() >= 5 && words.back() == "." && words[words.size() - 2].starts_with('<') &&
      words[1].starts_with('<') && (words.size() == 5 || words[words.size() - 3].ends_with('"'));
  return ends_in_graph && !words[2].ends_with(',') ? SERD_NQUADS : SERD_TURTLE;
}

class RdfFile {
 public:
  RdfFile(TextSource& source, Reading& reading) : source_(source), reading_(reading) {}

  void read() {
    const std::unique_ptr<SerdReader, decltype(&serd_reader_free)> reader(
        serd_reader_new(syntax_of(source_.peek()), this, nullptr, on_base, on_prefix, on_statement,
                        nullptr),
        serd_reader_free);
    if (!reader || !prefixes_) throw std::bad_alloc();
    serd_reader_set_strict(reader.get(), true);
    serd_reader_set_error_sink(reader.get(), on_error, this);
    stack_start_ = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
    // Pages of one byte keep line_ in step with the parser.
    const SerdStatus status = serd_reader_read_source(
        reader.get(), on_read, [](void*) { return 0; }, this, nullptr, 1);
    if (failure_) std::rethrow_exception(failure_);
    if (status > SERD_FAILURE) refuse(reinterpret_cast<const char*>(serd_strerror(status)));
    build();
  }

 private:
  // An exception may not pass through C code, so the first is kept, and ends the parsing.
  template <class Work>
  static SerdStatus guarded(void* handle, const Work& work) {
    RdfFile& self = *static_cast<RdfFile*>(handle);
    try {
      if (!self.failure_) work(self);
    } catch (...) {
      self.failure_ = std::current_exception();
    }
    return self.failure_ ? SERD_ERR_BAD_ARG : SERD_SUCCESS;
  }

  static std::size_t on_read(void* buffer, std::size_t /*size*/, std::size_t /*count*/,
                             void* handle) {
    std::size_t count = 0;
    guarded(handle, [&](RdfFile& self) {
      if (self.rest_.empty() && self.source_.next(self.block_)) self.rest_ = self.block_.text;
      count = self.rest_.copy(static_cast<char*>(buffer), 1);
      if (count > 0 && std::exchange(self.last_, self.rest_[0]) == '\n') ++self.line_;
      self.rest_.remove_prefix(count);
    });
    return count;
  }

  static SerdStatus on_base(void* handle, const SerdNode* uri) {
    return serd_env_set_base_uri(static_cast<RdfFile*>(handle)->prefixes_.get(), uri);
  }

  static SerdStatus on_prefix(void* handle, const SerdNode* name, const SerdNode* uri) {
    return serd_env_set_prefix(static_cast<RdfFile*>(handle)->prefixes_.get(), name, uri);
  }

  static SerdStatus on_error(void* handle, const SerdError* error) {
    return guarded(handle, [&](const RdfFile& self) {
      std::array<char, 200> cause{};
      // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): serd has started the list.
      std::vsnprintf(cause.data(), cause.size(), error->fmt, *error->args);
      const std::string_view text = trimmed(cause.data());
      self.refuse(text.substr(0, ascii_length(text)));
    });
  }

  static SerdStatus on_statement(void* handle, SerdStatementFlags /*flags*/,
                                 const SerdNode* /*graph*/, const SerdNode* subject,
                                 const SerdNode* predicate, const SerdNode* object,
                                 const SerdNode* /*datatype*/, const SerdNode* /*language*/) {
    return guarded(handle, [&](RdfFile& self) { self.add(*subject, *predicate, *object); });
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    reading_.refuse(
        line_, fmt::format("the RDF is malformed ({}); mend it, or check that it is not cut off",
                           quoted_excerpt(cause)));
  }

  std::string expanded(const SerdNode& node) const {
    if (node.type == SERD_BLANK) return fmt::format("_:{}", view_of(node));
    SerdNode whole = serd_env_expand_node(prefixes_.get(), &node);
    if (whole.buf == nullptr && node.type == SERD_CURIE) {
      reading_.refuse(line_, fmt::format("the prefix of {} is not declared; add an @prefix line",
                                         quoted_excerpt(view_of(node))));
    }
    std::string text(view_of(whole.buf != nullptr ? whole : node));
    serd_node_free(&whole);
    if (utf8_length(text) < text.size() || text.find('\0') != std::string::npos) {
      refuse("an escape is no character");
    }
    return text;
  }

  void add(const SerdNode& subject, const SerdNode& predicate, const SerdNode& object) {
    // serd recurses into brackets, and gives a statement at each level.
    constexpr std::uintptr_t kMostStackBytes = 128 << 10;
    if (stack_start_ - reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) >
        kMostStackBytes) {
      reading_.refuse(
          line_,
          "brackets are nested hundreds deep, which is past the limit; save it as N-Triples");
    }
    const VertexId from = resources_.intern(expanded(subject));
    if (object.type == SERD_LITERAL) {
      ++literals_;
    } else if (const std::string relation = expanded(predicate);
               relation == "http://www.w3.org/1999/02/22-rdf-syntax-ns#type") {
      types_of_.emplace_back(from, types_.intern(expanded(object)));
    } else {
      edges_.push_back(
          {from, resources_.intern(expanded(object)), reading_.builder.edge_label(relation)});
    }
  }

  void build() {
    GraphBuilder& builder = reading_.builder;
    std::ranges::sort(types_of_);
    auto typed = types_of_.begin();
    for (VertexId vertex = 0; vertex < resources_.size(); ++vertex) {
      std::set<std::string_view> types;
      for (; typed != types_of_.end() && typed->first == vertex; ++typed) {
        types.insert(types_.text(typed->second));
      }
      builder.add_vertex(types.empty()
                             ? builder.no_vertex_label()
                             : builder.vertex_label(fmt::format("{}", fmt::join(types, "+"))),
                         VertexName::of(resources_.text(vertex)), line_);
    }
    for (const Edge& edge : edges_) reading_.add_declared_edge(edge, true, line_);
    if (resources_.size() > 0) builder.end_graph("", line_);
    reading_.note(fmt::format("Took {} as vertex labels, and left out {}.",
                              counted(types_of_.size(), "type statement"),
                              counted(literals_, "literal")));
  }

  TextSource& source_;
  Reading& reading_;
  TextBlock block_;
  std::string_view rest_;
  char last_ = 0;
  std::uint64_t line_ = 1;
  std::uintptr_t stack_start_ = 0;
  std::exception_ptr failure_;
  std::unique_ptr<SerdEnv, decltype(&serd_env_free)> prefixes_{serd_env_new(nullptr),
                                                               serd_env_free};

  Dictionary resources_;
  Dictionary types_;
  std::vector<std::pair<VertexId, std::uint32_t>> types_of_;
  std::vector<Edge> edges_;
  std::uint64_t literals_ = 0;
};

}  // namespace

void read_rdf(TextSource& source, Reading& reading) { RdfFile(source, reading).read(); }

}  // namespace lode::internal
