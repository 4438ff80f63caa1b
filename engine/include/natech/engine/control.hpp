#pragma once

#include <atomic>
#include <functional>
#include <stdexcept>
#include <string_view>
#include <vector>

namespace natech::engine {

/// The caller asked for a stop, and nothing was written.
class Interrupted : public std::runtime_error {
 public:
  Interrupted() : std::runtime_error("interrupted; nothing was written") {}
};

/// How a caller follows a long computation, and stops it.
struct Control {
  std::atomic<bool> stop = false;
  /// Gets the current task's name and the share of all work that is done. It may be called from any thread.
  std::function<void(std::string_view, double)> progress;
  /// Called at every checkpoint, from any thread, for a caller that must look for a reason to set `stop`.
  std::function<void()> poll;
};

/// Whom a thread answers to, and which part of the whole work it is doing.
struct Supervision {
  const Control* control = nullptr;
  double start = 0;
  double width = 1;
};

/// Puts this thread, and the tasks that it gives to `parallel_for`, under a control while it lives.
class Controlled {
 public:
  explicit Controlled(const Control* control) : Controlled(Supervision{control}) {}
  explicit Controlled(const Supervision& supervision);
  Controlled(const Controlled&) = delete;
  Controlled& operator=(const Controlled&) = delete;
  ~Controlled();

  [[nodiscard]] static Supervision current();

 private:
  Supervision outer_;
};

/// While it lives, progress from 0 to 1 stands for one part of the work around it. So one bar shows the
/// whole.
class Stage : Controlled {
 public:
  /// Between two shares of that work.
  [[nodiscard]] static Stage between(double from, double to) { return {from, to}; }
  /// For work that is too short to show, or that is counted elsewhere.
  [[nodiscard]] static Stage silent() { return {0.0, 0.0}; }
  /// One of `count` equal parts.
  Stage(std::size_t index, std::size_t count)
      : Stage(static_cast<double>(index) / static_cast<double>(count),
              static_cast<double>(index + 1) / static_cast<double>(count)) {}

 private:
  Stage(double from, double to);
};

/// Runs pieces of work, one after the other, each as a stage.
class Stages {
 public:
  /// With the rough cost of each, in any unit.
  explicit Stages(const std::vector<double>& costs);
  Stages(std::initializer_list<double> costs) : Stages(std::vector(costs)) {}
  explicit Stages(std::size_t count) : Stages(std::vector<double>(count, 1)) {}

  template <class Work>
  auto operator()(const Work& work) {
    ++next_;
    const Stage stage = Stage::between(starts_[next_ - 1], starts_[next_]);
    return work();
  }
  /// In place of all that are left.
  template <class Work>
  auto rest(const Work& work) {
    const Stage stage = Stage::between(starts_[next_], 1);
    return work();
  }

 private:
  std::vector<double> starts_{0};
  std::size_t next_ = 0;
};

/// Throws Interrupted if a stop was asked for.
void checkpoint();
/// `done` is a share of the current stage. A task without a name is not shown.
void report_progress(std::string_view task, double done);

}  // namespace natech::engine
