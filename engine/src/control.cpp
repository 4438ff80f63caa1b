#include "natech/engine/control.hpp"

#include <utility>

namespace natech::engine {
namespace {

thread_local Supervision active;

}  // namespace

Controlled::Controlled(const Supervision& supervision) : outer_(std::exchange(active, supervision)) {}

Controlled::~Controlled() {
  active = outer_;
}

Supervision Controlled::current() {
  return active;
}

Stage::Stage(double from, double to)
    : Controlled({active.control, active.start + from * active.width, (to - from) * active.width}) {}

Stages::Stages(const std::vector<double>& costs) {
  for (const double cost : costs) starts_.push_back(starts_.back() + cost);
  for (double& start : starts_) start /= starts_.back();
}

void checkpoint() {
  if (!active.control) return;
  if (active.control->poll) active.control->poll();
  if (active.control->stop) throw Interrupted();
}

void report_progress(std::string_view task, double done) {
  if (active.control && active.control->progress && active.width > 0 && !task.empty())
    active.control->progress(task, active.start + done * active.width);
}

}  // namespace natech::engine
