#include "network/scope.hpp"

#include <algorithm>
#include <cmath>

#include "natech/base/match.hpp"
#include "natech/base/name_index.hpp"
#include "natech/base/text.hpp"
#include "network/unknown_names.hpp"

namespace natech::models {
namespace {

using formula::Reference;
using formula::Slot;

constexpr std::string_view kSelf = "self.";
constexpr std::size_t kUnsettledInput = 1U << 30U;
constexpr std::size_t kMostSteps = 40'000'000;  // of all formulas of a network

std::uint64_t parent_key(engine::Parent parent) {
  return parent.lag << 32U | parent.node;
}

}  // namespace

Scope::Scope(Expansion& expansion, formula::Program& program, Options options)
    : Compiler(program),
      expansion_(expansion),
      options_(std::move(options)),
      frame_{options_.owner, options_.owner},
      slice_input_(kUnsettledInput) {
  if (expansion.steps > kMostSteps) {
    fail({expansion.spec.position.source},
         "with its groups expanded, the network's formulas pass the limit of {} steps; use links in place of "
         "sums over whole groups, or fewer members",
         kMostSteps);
  }
  for (std::size_t p = 0; p < options_.parents.size(); ++p)
    places_.emplace(parent_key(options_.parents[p]), p);
  if (options_.has_all_parents) slice_input_ = options_.parents.size();
}

Scope::~Scope() {
  expansion_.steps += program().steps().size();
  if (!has_read_samples_) expansion_.variant.constants_in_tables.merge(constants_);
}

Slot Scope::compile(const spec::Scalar& scalar) {
  return match(
      scalar.value, [&](double number) { return program().constant(number); },
      [&](const formula::Expression& expression) { return compile(expression); },
      [&](spec::Number number) { return program().constant(expansion_.parameters[number.index]); });
}

std::optional<double> Scope::try_number(const spec::Scalar& scalar) {
  if (const double* plain = std::get_if<double>(&scalar.value)) return *plain;
  return program().value(compile(scalar));
}

double Scope::number(const spec::Scalar& scalar, std::string_view what) {
  const std::optional<double> value = try_number(scalar);
  if (!value)
    fail(scalar.position, "{} cannot depend on a node or on the time; use constants and members' numbers",
         what);
  if (!std::isfinite(*value)) {
    fail(scalar.position,
         "for {} this gives {}; look for a root or logarithm of a negative number, or a division by 0",
         options_.user, *value);
  }
  return *value;
}

bool Scope::is_rest(const spec::Scalar& scalar) {
  const auto* expression = std::get_if<formula::Expression>(&scalar.value);
  if (!expression || trim(expression->text()) != "rest") return false;
  if (!defines("rest")) return true;
  expansion_.messages.warn(
      scalar.position, "this is the file's own 'rest', and not what the other states leave; rename that one");
  return false;
}

std::size_t Scope::place_of(engine::Parent parent) {
  const auto [entry, added] = places_.emplace(parent_key(parent), options_.parents.size());
  if (added) options_.parents.push_back(parent);
  return entry->second;
}

Slot Scope::state_of(engine::Parent parent) {
  return program().input(place_of(parent));
}

std::optional<Symbol> Scope::find(std::string_view name, std::size_t& lag) const {
  const Symbols& symbols = expansion_.symbols;
  if (lag > 0 && expansion_.has_slice_names) {
    if (const auto own = symbols.find(kFile, fmt::format("{}(t-{})", name, lag))) {
      lag = 0;
      return own;
    }
  }
  std::optional<Symbol> symbol = symbols.find(frame_.owner, name);
  if (!symbol && frame_.self != kFile && name.starts_with(kSelf))
    symbol = symbols.find(frame_.self, name.substr(kSelf.size()));
  if (symbol && symbol->kind == Symbol::Kind::kNode && !expansion_.network.nodes[symbol->node].is_static &&
      !options_.slice)
    return symbol;
  if (symbol && symbol->kind == Symbol::Kind::kNode) lag = 0;
  if (symbol || !options_.slice) return symbol;
  // A lag that remains leads to before the first slice.
  const std::size_t back = std::min(lag, *options_.slice);
  symbol = symbols.find(kFile, fmt::format("{}({})", name, *options_.slice - back));
  if (symbol) lag -= back;
  return symbol;
}

std::optional<Slot> Scope::find_weight(std::string_view name) const {
  for (auto weight = frame_.weights.rbegin(); weight != frame_.weights.rend(); ++weight) {
    if (weight->first == name) return weight->second;
  }
  return std::nullopt;
}

bool Scope::defines(std::string_view name) const {
  std::size_t lag = 0;
  return find_weight(name) || find(name, lag) || range_variable(name);
}

std::vector<std::pair<Owner, engine::Parent>> Scope::find_nodes(const spec::Name& name) {
  const Symbols& symbols = expansion_.symbols;
  const auto whole = symbols.find(frame_.owner, name.text);
  const auto [text, written_lag] = whole ? std::pair(name.text, std::size_t{0}) : split_lag(name);
  std::size_t lag = written_lag;
  if (const auto symbol = whole ? whole : find(text, lag)) {
    if (symbol->kind != Symbol::Kind::kNode)
      fail(name.position,
           "'{}' is a formula or a number, and this must be a node; name a node, or use a 'when'", text);
    return {{symbol->owner, {symbol->node, written_lag}}};
  }
  std::vector<std::pair<Owner, engine::Parent>> nodes;
  for (const Symbol& symbol : symbols.find_in_group(text))
    nodes.push_back({symbol.owner, {symbol.node, lag}});
  if (!nodes.empty()) return nodes;
  // The index also finds a name whose accents are stored in another way.
  std::vector<std::string> names = symbols.known(frame_.owner, text);
  std::erase_if(names, [&](const std::string& known) {
    const auto symbol = symbols.find(frame_.owner, known);
    return !symbol || symbol->kind != Symbol::Kind::kNode;
  });
  const NameIndex index("node", std::move(names));
  if (const std::string hint = group_hint(expansion_, text); !hint.empty()) fail(name.position, "{}", hint);
  const Symbol symbol = symbols.find(frame_.owner, index.all()[index.find(text, name.position)]).value();
  return {{symbol.owner, {symbol.node, lag}}};
}

Slot Scope::resolve(const Reference& name) {
  const auto weight = find_weight(name.name);
  std::size_t lag = frame_.lag + name.lag;
  const std::optional<Symbol> symbol = weight ? std::nullopt : find(name.name, lag);
  const bool is_number = weight || (symbol && symbol->definition &&
                                    (symbol->kind == Symbol::Kind::kConstant ||
                                     std::holds_alternative<double>(symbol->definition->amount.value)));
  if (is_number && name.is_lagged)
    fail(name.position(),
         "'{0}' is a number, so it has no slices; write {0} alone, or {0} * (t - 1) for a product",
         name.name);
  if (weight) return *weight;
  if (symbol && name.is_lagged && !name.is_quoted && formula::is_function(name.name)) {
    expansion_.messages.warn(
        name.position(),
        fmt::format("this is a slice of the file's own '{}', and not the function; rename it", name.name));
  }
  const std::optional<double> variable = range_variable(name.name);
  if (symbol && variable) {
    expansion_.messages.warn(name.position(),
                             fmt::format("this is the file's own '{}', and not the variable of the range "
                                         "that uses this formula; rename one of them",
                                         name.name));
  }
  if (symbol && symbol->kind == Symbol::Kind::kNode) return read_node({symbol->node, lag}, name);
  if (symbol) return read_definition(*symbol, lag, [&] { return name.position(); });
  if (variable) {
    ++variable_reads_;
    return program().constant(*variable);
  }
  if (const auto word = read_word(name, lag)) return *word;
  const bool of_self = name.name.starts_with(kSelf) && frame_.self != kFile;
  fail(name.position(), "{}",
       of_self ? unknown_name_message(expansion_, frame_.self, name.name.substr(kSelf.size()))
               : unknown_name_message(expansion_, frame_.owner, name.name));
}

Slot Scope::read_node(engine::Parent parent, const Reference& name) {
  const engine::Node& node = expansion_.network.nodes[parent.node];
  if (expansion_.is_sampled[parent.node] && options_.reads_samples) {
    if (parent.lag > 0)
      fail(name.position(),
           "'{}' has a distribution, and sampled physics knows no time; read it without a lag", node.name);
    has_read_samples_ = true;
    return state_of({parent.node, kSampledValue});
  }
  if (expansion_.is_sampled[parent.node] && node.values.empty()) {
    fail(name.position(),
         "'{}' has a distribution, and only the 'when' of a node reads its sampled value; put such a node "
         "between, compare it with a bin, or give its bins 'values'",
         node.name);
  }
  if (node.values.empty() && expansion_.read_as_numbers.insert(parent.node).second)
    expansion_.truth_users.emplace(parent.node, "a formula of " + options_.user);
  const Slot state = state_of(parent);
  if (node.values.empty() && (node.states.size() != 2 || node.true_state == 1)) return state;
  std::vector<double> numbers(node.states.size());
  for (std::size_t s = 0; s < numbers.size(); ++s) numbers[s] = node.number(s);
  return program().lookup(state, numbers);
}

std::optional<Slot> Scope::compare_with_state(const Reference& node, const Reference& state) {
  std::size_t lag = frame_.lag + node.lag;
  const std::optional<Symbol> symbol = find_weight(node.name) ? std::nullopt : find(node.name, lag);
  if (!symbol || symbol->kind != Symbol::Kind::kNode || state.is_lagged) return std::nullopt;
  const engine::Node& compared = expansion_.network.nodes[symbol->node];
  const bool is_state = std::ranges::count(compared.states, state.name) > 0;
  if (defines(state.name) && !(is_state && state.is_quoted)) {
    if (is_state) {
      expansion_.messages.warn(state.position(),
                               fmt::format("this is the file's own '{0}', and not the state of '{1}'; write "
                                           "'{0}' in quotes for the state, or rename one",
                                           state.name, node.name));
    }
    return std::nullopt;
  }
  if (!is_state && (is_added_word(state.name) || state.name.find('.') != std::string_view::npos) &&
      !state.is_quoted)
    return std::nullopt;
  if (!is_state && !closest(state.name, compared.states) &&
      closest(state.name, expansion_.symbols.known(frame_.owner, state.name)))
    return std::nullopt;  // a misspelt name, of which `resolve` tells
  const std::size_t wanted =
      find_state(compared, {std::string(state.name), is_state ? Position() : state.position()});
  return program().is_state(state_of({symbol->node, lag}), wanted);
}

std::vector<engine::Parent> compile_with_slice(Expansion& expansion, formula::Program& program,
                                               Scope::Options options,
                                               const std::function<void(Scope&)>& build) {
  {
    Scope scope(expansion, program, options);
    build(scope);
    options.parents = scope.parents();
    if (!scope.reads_slice()) return std::move(options.parents);
  }
  if (!expansion.network.time) expansion.network.declared_dynamic = true;
  program = {};
  options.has_all_parents = true;
  Scope scope(expansion, program, std::move(options));
  build(scope);
  return scope.parents();
}

}  // namespace natech::models
