#include "settings.hpp"

#include <fmt/ranges.h>

#include <cmath>

#include "natech/app/flags.hpp"
#include "natech/base/text.hpp"

namespace natech::app {
namespace {

/// MB are millions of bytes; M and MiB are 2^20, as in other programs.
double read_memory(const std::string& text) {
  std::string_view rest = trim(text);
  const double number = take_number(rest).value_or(0);
  const std::string unit = lower(trim(rest));
  double bytes = unit.empty() || unit == "b" ? number : 0;
  int power = 0;
  for (const std::string prefix : {"k", "m", "g", "t"}) {
    ++power;
    if (unit == prefix + "b") bytes = number * std::pow(1000, power);
    if (unit == prefix || unit == prefix + "ib") bytes = number * std::pow(1024, power);
  }
  if (bytes < 1000 || bytes > 0x1p44)
    fail(option_position("--memory", text), "expected a size from 1kB to 16TiB, such as 512MiB or 8GB");
  return bytes;
}

}  // namespace

engine::Settings read_settings(const Request& request) {
  engine::Settings settings;
  settings.budget.names = &kFlags;
  settings.samples = request.samples;
  settings.seed = request.seed;
  if (!request.memory.empty()) settings.budget.bytes = read_memory(request.memory);
  if (!request.tolerance.empty()) {
    settings.tolerance = parse_number(request.tolerance);
    if (!settings.tolerance || *settings.tolerance <= 0 || *settings.tolerance >= 1)
      throw LocatedError(printable(fmt::format(
          "--tolerance {}: expected a standard error between 0 and 1, such as 1e-3", request.tolerance)));
  }
  if (request.method == "exact") {
    settings.method = engine::Method::kExact;
  } else if (request.method == "sample") {
    settings.method = engine::Method::kSample;
  } else if (request.method != "auto") {
    throw LocatedError(fmt::format("--method {}: {}", request.method,
                                   suggestion(request.method, {"auto", "exact", "sample"})));
  }
  return settings;
}

study::Options read_options(const Request& request) {
  study::Options options{.changes = request.set,
                         .mission_time = request.mission_time,
                         .configuration = request.configuration,
                         .query = {.evidence = request.evidence,
                                   .interventions = request.interventions,
                                   .targets = request.targets,
                                   .slices = request.slices,
                                   .filter = request.filter,
                                   .mpe = request.mpe},
                         .evidence_file = request.evidence_file,
                         .sensitivity = request.sensitivity,
                         .importance = request.importance,
                         .cut_set_order = request.cut_sets,
                         .maps = request.maps};
  options.listed_cut_sets = request.listed_cut_sets.value_or(options.listed_cut_sets);
  return options;
}

learn::Fitting read_fitting(const Request& request) {
  using Kind = learn::Prior::Kind;
  learn::Fitting fitting;
  fitting.iterations = request.iterations.value_or(fitting.iterations);
  if (!request.prior.empty() && request.prior != "none") {
    if (request.prior != "uniform" && request.prior != "tables")
      fail(option_position("--prior", request.prior), "use none, uniform or tables");
    fitting.prior.kind = request.prior == "uniform" ? Kind::kUniform : Kind::kTables;
  }
  if (request.equivalent_sample_size.empty()) return fitting;
  const Position position = option_position("--equivalent-sample-size", request.equivalent_sample_size);
  const double size = parse_number(request.equivalent_sample_size).value_or(0);
  if (size <= 0) fail(position, "expected a number above 0");
  if (fitting.prior.kind == Kind::kNone) fail(position, "this weighs a prior; add --prior uniform or tables");
  fitting.prior.equivalent_sample_size = size;
  return fitting;
}

double read_budget(const Request& request) {
  const std::optional<double> budget = parse_number(request.budget);
  if (!budget || *budget < 0)
    fail(option_position("--budget", request.budget),
         "expected an amount such as 2.5e6, in the currency of the costs");
  return *budget;
}

models::Objective read_objective(const Request& request) {
  if (request.objective == "area") return models::Objective::kArea;
  if (request.objective == "loss") return models::Objective::kFinalLoss;
  fail(option_position("--objective", request.objective), "{}",
       suggestion(request.objective, {"area", "loss"}));
}

std::string deciding_options(const Request& request) {
  const auto count = [](std::optional<std::size_t> given) { return given ? std::to_string(*given) : ""; };
  const auto number = [](const std::string& text) {
    const std::optional<double> value = parse_number(text);
    return value ? exact_text(*value) : text;
  };
  // Only where they are used, so that the hashes of other runs stay as recorded.
  const std::string scoring = request.given.empty() && !request.ahead
                                  ? ""
                                  : fmt::format("{}", std::tuple(request.given, count(request.ahead)));
  return scoring +
         fmt::format(
             "{}",
             std::tuple(request.command, request.set, request.method, count(request.samples),
                        number(request.tolerance), number(request.memory), request.evidence,
                        request.interventions, request.targets, request.sensitivity, request.configuration,
                        request.slices, request.filter, request.mpe, request.importance, request.cut_sets,
                        count(request.listed_cut_sets), number(request.mission_time), request.prior,
                        number(request.equivalent_sample_size), count(request.iterations), request.scored,
                        request.folds, number(request.budget), request.objective));
}

}  // namespace natech::app
