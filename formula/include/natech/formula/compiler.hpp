#pragma once

#include "natech/formula/expression.hpp"
#include "natech/formula/program.hpp"

namespace natech::formula {

/// A name where a formula uses it.
struct Reference {
  std::string_view name;   ///< with its dots, as `T1.Fire` or `self.x`, and without quotes
  std::size_t lag = 0;     ///< of `X(t-2)`
  bool is_lagged = false;  ///< written with a slice, which may be `X(t)`
  bool is_quoted = false;
  const Expression* expression = nullptr;
  std::size_t offset = 0;

  [[nodiscard]] Position position() const { return expression->at(offset); }
};

struct Fraction {
  double numerator = 0;
  double denominator = 1;
};

/// Turns formulas into the steps of a program. A subclass says what their names mean, and may call `compile`
/// again to do so. This class keeps the limits on nesting, on ranges and on the number of steps.
class Compiler {
 public:
  explicit Compiler(Program& program) : program_(program) {}
  Compiler(const Compiler&) = delete;
  Compiler& operator=(const Compiler&) = delete;
  virtual ~Compiler() = default;

  Slot compile(const Expression& expression);

 protected:
  /// Throws if the name has no meaning. The variable of a range in the same text never comes here.
  virtual Slot resolve(const Reference& name) = 0;
  /// Whether the file itself has this name. `sin(t-1)` is then an earlier slice of it, and no call.
  [[nodiscard]] virtual bool defines(std::string_view name) const = 0;
  /// Asked of `a == b` and `a != b` between two names, in both orders. Gives the step of the equality if
  /// `state` names a state of the node.
  virtual std::optional<Slot> compare_with_state(const Reference& node, const Reference& state);
  /// Asked of a name that is a factor or a divisor. As 3/10, a time step gives `3 * dt` the bits of 0.9.
  [[nodiscard]] virtual std::optional<Fraction> as_fraction(std::string_view name) const;
  /// For `f over NAME`. Calls `visit` once for each member, while `resolve` gives that member's names.
  virtual void for_each_member(const Reference& set, const std::function<void()>& visit);

  /// The value of the innermost range with this variable, also of a formula that uses the present one.
  [[nodiscard]] std::optional<double> range_variable(std::string_view name) const;
  [[nodiscard]] Program& program() const { return program_; }

 private:
  class Walk;

  [[nodiscard]] std::optional<double> variable_from(std::size_t outermost, std::string_view name) const;

  Program& program_;
  std::vector<std::pair<std::string_view, double>> variables_;
  std::size_t formulas_ = 0;  ///< that are being compiled, one inside the other
  std::size_t depth_ = 0;     ///< of values in all of those
  std::size_t work_ = 0;      ///< values since the outermost began
};

}  // namespace natech::formula
