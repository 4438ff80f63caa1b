#include "natech/formula/expression.hpp"

#include <mutex>

#include "functions.hpp"
#include "natech/base/text.hpp"
#include "natech/formula/compiler.hpp"
#include "scalar_places.hpp"
#include "syntax.hpp"

namespace natech::formula {

struct Expression::Parsed {
  std::string text;
  Position position;
  Syntax syntax;
  mutable std::once_flag placed;
  mutable ScalarPlaces found_places;

  /// Found when they are first needed, since that takes a pass over the file.
  [[nodiscard]] const ScalarPlaces& places() const {
    std::call_once(placed, [&] { found_places = ScalarPlaces(text, position); });
    return found_places;
  }
};

namespace {

void add_names(const Syntax& node, std::vector<std::string>& names) {
  const bool is_slice = node.kind == Syntax::Kind::kCall && (node.is_quoted || !find_function(node.name));
  if (node.kind == Syntax::Kind::kName || is_slice) return names.push_back(node.name);
  const auto earlier = std::ssize(names);
  for (const Syntax& part : node.parts) add_names(part, names);
  if (!node.over || !node.over->range) return;
  names.erase(std::remove(names.begin() + earlier, names.end(), node.over->name.name), names.end());
  add_names(node.over->range->first, names);
  add_names(node.over->range->last, names);
}

/// Every name is a constant, so the whole formula folds into one.
class ValueCompiler : public Compiler {
 public:
  ValueCompiler(Program& program, const NamedValues& values, std::string_view remedy)
      : Compiler(program), values_(values), remedy_(remedy) {}

 private:
  Slot resolve(const Reference& name) override {
    if (name.is_lagged) fail(name.position(), "there are no slices here; write '{}' alone", name.name);
    if (const auto found = values_.find(std::string(name.name)); found != values_.end())
      return program().constant(found->second);
    std::vector<std::string> known;
    known.reserve(values_.size());
    for (const auto& value : values_) known.push_back(value.first);
    fail(name.position(), "'{}' has no value here; {}", name.name,
         remedy_.empty() ? suggestion(name.name, known) : std::string(remedy_));
  }
  [[nodiscard]] bool defines(std::string_view name) const override {
    return values_.contains(std::string(name));
  }

  const NamedValues& values_;
  std::string_view remedy_;
};

}  // namespace

Expression::Expression() {
  static const Expression zero("0", {});
  parsed_ = zero.parsed_;
}

Expression::Expression(std::string text, Position position) {
  const auto parsed = std::make_shared<Parsed>();
  parsed->text = std::move(text);
  parsed->position = std::move(position);
  parsed_ = parsed;
  try {
    parsed->syntax = parse(parsed->text);
  } catch (const SyntaxError& error) {
    if (error.is_open_bracket && parsed->places().ends_at_comma()) {
      fail(at(parsed->text.size()),
           "inside {{...}} or [...], YAML ends a formula at a comma; put the whole formula in double quotes");
    }
    fail(at(error.offset), "{}", error.message);
  }
}

const std::string& Expression::text() const {
  return parsed_->text;
}

const Position& Expression::position() const {
  return parsed_->position;
}

Position Expression::at(std::size_t offset) const {
  return parsed_->places().at(offset);
}

const Syntax& Expression::syntax() const {
  return parsed_->syntax;
}

std::vector<std::string> Expression::names() const {
  std::vector<std::string> names;
  add_names(syntax(), names);
  return names;
}

double evaluate(const Expression& expression, const NamedValues& values, std::string_view remedy) {
  Program program;
  const Slot result = ValueCompiler(program, values, remedy).compile(expression);
  const double value = program.steps()[result].value;
  if (!std::isfinite(value)) {
    fail(expression.position(),
         "this gives {}; look for a root or logarithm of a negative number, or a division by 0", value);
  }
  return value;
}

bool is_function(std::string_view name) {
  return find_function(name) != nullptr;
}

}  // namespace natech::formula
