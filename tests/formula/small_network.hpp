#pragma once

#include <algorithm>

#include "natech/formula/compiler.hpp"
#include "natech/formula/printing.hpp"

namespace natech::formula {

/// Gives formulas a few inputs, a node with states, named formulas and a group, as a network would.
class SmallNetwork : public Compiler {
 public:
  static constexpr std::size_t kUnlimited = ~std::size_t{0};

  explicit SmallNetwork(Program& program) : Compiler(program) {}

  Slot operator()(const std::string& text) { return compile({text, {}}); }
  [[nodiscard]] std::string text(Slot slot) const {
    return to_text(program(), slot,
                   {[&](std::size_t input) { return input < inputs.size() ? inputs[input] : "member"; },
                    [&](std::size_t /*input*/, std::size_t state) { return states[state]; }});
  }

  /// As a formula writes them. The first has `states`, with the numbers `values`.
  std::vector<std::string> inputs{"Main", "x", "y", "Größe", "'Pump A'", "x(t-1)", "x(t-2)", "T1.Fire", "t"};
  std::vector<std::string> states{"ok", "very low", "failed"};
  std::vector<double> values{1, 0.5, 0};
  NamedValues constants;
  std::map<std::string, Expression> formulas;
  /// Of the group `tank`. Each has `member`, an input of its own after those above.
  std::size_t members = 3;
  std::size_t reads_left = kUnlimited;  ///< of names

 private:
  Slot resolve(const Reference& reference) override {
    if (reads_left-- == 0) throw TooLarge("too many names");
    const std::string name(reference.name);
    if (const std::optional<double> number = range_variable(name)) return program().constant(*number);
    if (name == "member") return program().input(inputs.size() + member_);
    if (name == inputs.front()) return program().lookup(program().input(0), values);
    if (constants.contains(name))
      return program().named(program().constant(constants[name]), {name, {}, true});
    if (formulas.contains(name)) return program().named(compile(formulas[name]), {name});
    const auto found = std::ranges::find(
        inputs, quoted_name(name) + (reference.lag > 0 ? fmt::format("(t-{})", reference.lag) : ""));
    if (found == inputs.end()) fail(reference.position(), "unknown name '{}'", name);
    return program().input(found - inputs.begin());
  }

  [[nodiscard]] bool defines(std::string_view name) const override {
    return std::ranges::count(inputs, name) > 0 || constants.contains(std::string(name));
  }

  std::optional<Slot> compare_with_state(const Reference& node, const Reference& state) override {
    const auto found = std::ranges::find(states, state.name);
    if (node.name != inputs.front() || found == states.end()) return std::nullopt;
    return program().is_state(program().input(0), found - states.begin());
  }

  void for_each_member(const Reference& set, const std::function<void()>& visit) override {
    if (set.name != "tank") return Compiler::for_each_member(set, visit);
    const std::size_t outer = member_;
    for (std::size_t member = 0; member < members; ++member) {
      member_ = member;
      visit();
    }
    member_ = outer;
  }

  std::size_t member_ = 0;
};

}  // namespace natech::formula
