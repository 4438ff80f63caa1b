#pragma once

#include <chrono>
#include <optional>

#include "natech/engine/junction_tree.hpp"

namespace natech::engine {

/// How a figure is asked for, and how it was obtained (then never `kAuto`).
enum class Method { kAuto, kExact, kSample };

[[nodiscard]] constexpr const char* method_name(Method method) {
  return method == Method::kSample ? "sampled" : "exact";
}

/// Seconds spent on reading files, on building factors and trees, and on computing with them.
struct Timings {
  double read = 0;
  double compile = 0;
  double solve = 0;
};

/// Adds the time until it goes out of scope to one of the timings, if there are any.
class Stopwatch {
 public:
  Stopwatch(Timings* timings, double Timings::*phase) : seconds_(timings ? &(timings->*phase) : nullptr) {}
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  ~Stopwatch() {
    if (seconds_)
      *seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  double* seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

template <class Work>
auto timed(Timings* timings, double Timings::*phase, const Work& work) {
  const Stopwatch stopwatch(timings, phase);
  return work();
}

class Cluster;

/// The choices of one run that are not part of the model.
struct Settings {
  Method method = Method::kAuto;
  Budget budget;
  std::optional<std::size_t> samples;  ///< each sampler has its own default
  std::optional<std::uint64_t> seed;   ///< overrides a file's
  std::optional<double> tolerance;     ///< of the performance; histories are drawn until it is met
  double effort = 1;  ///< scales the default number of histories, where a study is repeated many times
  Timings* timings = nullptr;
  Cluster* cluster = nullptr;  ///< set where several processes share the sampling

  [[nodiscard]] const OptionNames& names() const { return *budget.names; }
  [[nodiscard]] std::uint64_t seed_or(std::uint64_t fallback = 1) const { return seed.value_or(fallback); }
};

}  // namespace natech::engine
