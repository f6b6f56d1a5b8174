#pragma once

#include <cstddef>
#include <exception>
#include <memory>

namespace lode::internal {

class Worker;
struct RecordedNode;

// What the runtime notes on a task as it is handed over.
struct TaskOrigin {
  unsigned worker = 0;
  std::size_t child_depth = 0;   // In the search tree, of the children of the task's first node.
  RecordedNode* node = nullptr;  // That node, if the run is being traced.
};

// A piece of work that owns its state, so that any worker can run it.
class Task {
 public:
  virtual ~Task() = default;
  virtual void run(Worker& worker) = 0;
  // The size of the state that travels with the task.
  virtual std::size_t bytes() const { return 0; }

  TaskOrigin origin;
};

using TaskPtr = std::unique_ptr<Task>;

// Unwinds a task when its run is being stopped. The scheduler catches it.
class Cancelled : public std::exception {
 public:
  const char* what() const noexcept override { return "the run was cancelled"; }
};

}  // namespace lode::internal
