#include "formulas.hpp"

#include <cmath>
#include <cstdlib>

#include "formula/small_network.hpp"

namespace natech::formula {
namespace {

/// Any NaN is as good as another.
std::string value_of(const Program& program, Slot slot) {
  // The members of the group are all printed as `member`, so they have one value.
  const std::vector<double> inputs{1, 0.7, -2, 3, 0, 1.5, 2, 1, 40, 0.25, 0.25, 0.25};
  std::vector<double> results;
  program.evaluate(inputs, results);
  return std::isnan(results[slot]) ? "nan" : fmt::format("{}", results[slot]);
}

void require_value(SmallNetwork& network, const Program& program, Slot slot, const std::string& expected) {
  const std::string printed = network.text(slot);
  network.reads_left = SmallNetwork::kUnlimited;
  try {
    const std::string again = value_of(program, network(printed));
    if (again == expected && value_of(program, slot) == expected) return;
    fmt::print(stderr, "{} became {} in: {}\n", expected, again, printed);
  } catch (const InputError& error) {
    if (printed.size() > 1'000'000) return;  // which may pass the limit on steps
    fmt::print(stderr, "{}\nin what was printed: {}\n", error.what(), printed);
  }
  std::abort();
}

}  // namespace

void require_round_trip(const std::string& text) {
  Program program;
  SmallNetwork network(program);
  network.constants = {{"k", 2}, {"low", -0.5}};
  network.formulas = {{"half", {"x / k", {}}}, {"hot", {"y >= 15", {}}}};
  network.reads_left = 10'000;  // A run is too short for the longest ranges.
  // With a source, so that errors look for their column.
  Slot slot = network.compile({text, {std::make_shared<Source>(Source{"formula", text}), 1, 1}});
  const std::string expected = value_of(program, slot);
  require_value(network, program, slot, expected);
  Program folded;
  folded.append(program, {&slot, 1});
  SmallNetwork plain(folded);
  require_value(plain, folded, slot, expected);
}

}  // namespace natech::formula
