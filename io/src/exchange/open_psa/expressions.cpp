#include "exchange/open_psa/expressions.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "natech/base/text.hpp"

namespace natech::io::exchange {
namespace {

using Arguments = const std::vector<double>&;

Amount failure(double exposure) {
  return {-std::expm1(-exposure), std::exp(-exposure)};
}

template <class Operation>
Amount fold(Arguments x) {
  return {std::accumulate(x.begin() + 1, x.end(), x[0], Operation())};
}

/// Unavailability at first, failure rate, repair rate, time.
Amount repairable(Arguments x) {
  const double rate = x[1] + x[2];
  if (x[0] > 1) return {NAN};
  if (rate == 0) return {x[0]};
  const Amount settled = failure(rate * x[3]);
  return {std::min(1.0, x[0] * settled.rest + x[1] / rate * settled.value),
          (1 - x[0]) * settled.rest + x[2] / rate * settled.value};
}

/// Failure rate, interval, first test, time. At the moment of a test, the value just before it.
Amount tested(Arguments x) {
  if (x[3] <= x[2]) return failure(x[0] * x[3]);
  const double since = std::fmod(x[3] - x[2], x[1]);
  return failure(x[0] * (since <= 1e-12 * x[3] ? x[1] : since));
}

struct Function {
  std::string_view name;
  std::size_t least;
  std::size_t most;
  bool takes_negatives;
  Amount (*apply)(Arguments);
};

constexpr std::array<Function, 9> kFunctions{{
    {"neg", 1, 1, true, [](Arguments x) { return Amount{-x[0]}; }},
    {"add", 1, kAnyNumber, true, fold<std::plus<>>},
    {"sub", 2, kAnyNumber, true, fold<std::minus<>>},
    {"mul", 1, kAnyNumber, true, fold<std::multiplies<>>},
    {"div", 2, kAnyNumber, true, fold<std::divides<>>},
    {"exponential", 2, 2, false, [](Arguments x) { return failure(x[0] * x[1]); }},
    {"GLM", 4, 4, false, repairable},
    {"periodic-test", 4, 4, false, tested},
    // Mean, error factor, level. With two arguments the first would be the mean of the logarithm.
    {"lognormal-deviate", 3, 3, false, [](Arguments x) { return Amount{x[0]}; }},
}};

}  // namespace

bool read_truth(const XmlFile& file, pugi::xml_node element) {
  const std::string_view text = trim(element.attribute("value").value());
  if (text != "true" && text != "false" && text != "1" && text != "0")
    fail(file.place(element).position(), R"(<{}> needs value="true" or value="false")", element.name());
  return text == "true" || text == "1";
}

Expressions::Expressions(Reading& reading, const XmlFile& file, const Definitions& parameters,
                         double mission_time)
    : reading_(reading),
      file_(file),
      parameters_(parameters),
      mission_time_(mission_time),
      values_(parameters.all().size()),
      begun_(parameters.all().size()) {}

Amount Expressions::probability(pugi::xml_node holder, const std::string& scope) {
  check_unit(holder);
  const Amount amount = evaluate(contents(file_, holder, 1, 1)[0], scope, 0);
  if (amount.value < 0 || amount.value > 1) {
    fail(file_.place(holder).position(), "this probability is {}; make it from 0 to 1",
         exact_text(amount.value));
  }
  return amount;
}

void Expressions::check_unit(pugi::xml_node element) const {
  constexpr std::array<std::string_view, 7> kPlain{"", "bool", "int", "float", "demands", "hours", "hours-1"};
  const std::string_view unit = trim(element.attribute("unit").value());
  if (std::ranges::count(kPlain, unit) == 0) {
    fail(file_.place(element).position(), "the unit '{}' is not supported; convert to hours or hours-1",
         unit);
  }
}

Amount Expressions::parameter(pugi::xml_node reference, const std::string& scope, std::size_t depth) {
  const std::size_t index = parameters_.find(reference, scope);
  if (const std::optional<Amount>& known = values_[index]) return *known;
  const Definition& definition = parameters_.all()[index];
  if (begun_[index])
    fail(file_.place(reference).position(), "parameter '{}' depends on itself; break the cycle",
         definition.name);
  begun_[index] = true;
  check_unit(definition.element);
  return values_[index].emplace(
      evaluate(contents(file_, definition.element, 1, 1)[0], definition.scope, depth + 1));
}

Amount Expressions::evaluate(pugi::xml_node element, const std::string& scope, std::size_t depth) {
  check_depth(file_, element, depth);
  check_unit(element);
  const std::string_view tag = element.name();
  const Place place = file_.place(element);
  if (tag == "parameter") return parameter(element, scope, depth);
  if (tag == "bool") return {read_truth(file_, element) ? 1.0 : 0.0};
  if (tag == "system-mission-time") {
    used_mission_time_ = true;
    return {mission_time_};
  }
  if (tag == "float" || tag == "int") {
    const std::string_view text = trim(element.attribute("value").value());
    if (const auto number = parse_number(text)) return {*number};
    fail(place.position(), "the value '{}' is not a number; write one such as 0.001 or 1e-3", text);
  }
  const auto* function = std::ranges::find(kFunctions, tag, &Function::name);
  if (function == kFunctions.end())
    fail(place.position(), "the expression <{}> is not supported; replace it with its value", tag);
  if (tag == "lognormal-deviate" && !std::exchange(used_mean_, true))
    reading_.note(place.position(), "every <lognormal-deviate> counts as its mean; its spread is not used");
  std::vector<double> arguments;
  for (const pugi::xml_node child : contents(file_, element, function->least, function->most)) {
    arguments.push_back(evaluate(child, scope, depth + 1).value);
    if (arguments.back() < 0 && !function->takes_negatives)
      fail(file_.place(child).position(), "this is negative, which <{}> does not allow; correct it", tag);
  }
  const Amount result = function->apply(arguments);
  if (!std::isfinite(result.value))
    fail(place.position(), "<{}> has no finite value for these arguments; correct them", tag);
  return result;
}

}  // namespace natech::io::exchange
