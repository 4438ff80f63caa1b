#pragma once

#include <set>

#include "natech/models/spec/network.hpp"
#include "yaml/parameters.hpp"

namespace natech::io {

[[nodiscard]] formula::Expression read_expression(const Value& value);

[[nodiscard]] inline spec::Name read_located_name(const Value& value) {
  return {read_name(value), value.position};
}

/// A time or a rate with its unit, as `8 h` or `3e-6 /h`.
struct TimeQuantity {
  double number = 0;
  std::string unit;  ///< of time, without the slash of a rate
  bool is_rate = false;

  /// Nothing for any other text.
  [[nodiscard]] static std::optional<TimeQuantity> parse(std::string_view text);
  [[nodiscard]] double in_unit_of(const engine::TimeAxis& time) const;
};

/// Reads the numbers and formulas of a network.
class ScalarReader {
 public:
  /// In the event tree of a `plant`, any number may be uncertain.
  explicit ScalarReader(Reading& reading, ParameterReader* plant = nullptr)
      : reading(reading), plant_(plant) {}

  /// A bare number or a percentage is checked against `type`, and anything else is a formula.
  [[nodiscard]] spec::Scalar read(const Value& value, const Number& type = any(Dimension::kShare)) const;
  /// The same where a time or a rate may have its unit.
  [[nodiscard]] spec::Scalar read_with_unit(const Value& value) const;
  [[nodiscard]] spec::Scalar read_rate(const Value& value) const;
  /// A copy in which all times and rates are bare numbers.
  [[nodiscard]] Value without_units(Value value) const;

  /// A map of constants, formulas or a member's numbers. `read` reads a value.
  std::vector<spec::Definition> read_definitions(const Value& map,
                                                 const std::function<spec::Scalar(const Value&)>& read);

  Reading& reading;
  std::optional<engine::TimeAxis> time;
  /// Names of the file that are spelt like a unit of time. `1/h` is then a formula.
  std::set<std::string> hidden_units;
  std::vector<spec::Name> added;  ///< the definitions that a `set` made

 private:
  [[nodiscard]] std::optional<TimeQuantity> with_unit(const Value& value) const;

  /// Where a formula is just the name of a time or a rate, and must be something else.
  void warn_of_unit(const Value& value, bool takes_rate) const;

  ParameterReader* plant_;
  std::map<std::string, TimeQuantity> with_units_;  ///< the definitions so far that have one
};

}  // namespace natech::io
