#include "network/conditionals.hpp"

#include <algorithm>
#include <utility>

#include "natech/base/match.hpp"
#include "natech/base/text.hpp"
#include "natech/models/network/true_state.hpp"
#include "network/limit_states.hpp"
#include "network/rows.hpp"

namespace natech::models {
namespace {

using engine::FormulaRule;
using engine::Parent;
using formula::Slot;

/// What a rule becomes: numbers, or the form of its formulas.
using Numbers = decltype(engine::Conditional::rule);
using Form = decltype(FormulaRule::form);
using Compiled = std::variant<Numbers, Form>;

/// Compiles one rule of one node. Its calls take the forms of `spec::Rule`.
class RuleCompiler {
 public:
  /// A table or a gate that lists no parents has the `inherited` ones.
  RuleCompiler(Scope& scope, engine::NodeId id, const spec::Rule& rule, const std::vector<Parent>& inherited,
               bool keeps_formulas)
      : scope_(scope),
        expansion_(scope.expansion()),
        id_(id),
        node_(expansion_.network.nodes[id]),
        rule_(rule),
        keeps_formulas_(keeps_formulas) {
    if (rule.parents) {
      for (const spec::Name& name : *rule.parents) list(name);
    } else if (std::holds_alternative<spec::Table>(rule.form) ||
               std::holds_alternative<engine::Gate>(rule.form)) {
      listed_ = inherited;
    }
    if (std::holds_alternative<spec::NoisyOr>(rule.form)) return;  // its causes give the order
    for (const Parent parent : listed_) scope.place_of(parent);
  }

  [[nodiscard]] const std::vector<Parent>& listed() const { return listed_; }

  Compiled operator()(const spec::NoRule&) { return unwritten_table(); }

  Compiled operator()(const spec::Sampled&) {
    if (!listed_.empty())
      fail(rule_.form_position, "a node with a distribution has no parents; combine values in a formula");
    return unwritten_table();
  }

  Compiled operator()(const spec::Row& row) {
    const spec::Table::Line line{.row = row, .position = row.position};
    Compiled compiled = table({&line, 1});
    if (!listed_.empty() && std::holds_alternative<Numbers>(compiled))
      fail(rule_.form_position, "node '{}' has parents, so its probabilities depend on them; use 'table'",
           node_.name);
    return compiled;
  }

  Compiled operator()(const spec::Table& written) { return table(written.lines); }

  Compiled operator()(const spec::Name& state) {
    if (std::ranges::count(node_.states, state.text) == 0 && !closest(state.text, node_.states) &&
        node_.states.size() == 2 &&
        (parse_number(state.text) || !formula::is_plain_name(state.text) || scope_.defines(state.text))) {
      fail(state.position,
           "'initial' alone takes a state, which is {}; for a probability, write {{probability: {}}}",
           enumerate(node_.states, "or"), state.text);
    }
    std::vector<double> row(node_.states.size());
    row[find_state(node_, state)] = 1;
    return Numbers(engine::ProbabilityTable{engine::share(std::move(row))});
  }

  Compiled operator()(const engine::Gate& gate) {
    const std::size_t inputs = listed_.size();
    if (inputs == 0) fail(rule_.form_position, "a gate needs inputs; add 'parents'");
    if (gate.kind == engine::Gate::Kind::kNot && inputs != 1)
      fail(rule_.form_position, "a 'not' gate has one parent, not {}; put an 'or' gate before it", inputs);
    Range{.most = static_cast<double>(inputs)}.require(static_cast<double>(gate.at_least),
                                                       std::to_string(gate.at_least), rule_.form_position);
    note_truth("gate", listed_);
    return Numbers(gate);
  }

  Compiled operator()(const spec::NoisyOr& written) {
    const std::vector<Parent> declared = std::exchange(listed_, {});
    std::vector<const spec::Scalar*> links;
    for (const auto& [cause, link] : written.links) {
      list(cause);
      links.resize(listed_.size(), &link);
    }
    check_parents(expansion_.network, node_, {listed_, engine::NoisyOr{}}, rule_.position);
    if (rule_.parents && !std::ranges::is_permutation(declared, listed_))
      fail(rule_.parents_position, "these parents differ from the causes under 'noisy_or'; remove 'parents'");
    for (const Parent parent : listed_) scope_.place_of(parent);
    note_truth("noisy_or", listed_);
    links.push_back(&written.leak);
    const auto is_number = [&](const spec::Scalar* link) { return scope_.try_number(*link).has_value(); };
    if (!std::ranges::all_of(links, is_number)) return noisy_or_of_formulas(links);
    engine::NoisyOr noisy;
    for (const spec::Scalar* link : links)
      noisy.links.push_back(checked_probability(*scope_.try_number(*link), node_, link->position));
    noisy.leak = noisy.links.back();
    noisy.links.pop_back();
    return Numbers(std::move(noisy));
  }

  Compiled operator()(const spec::NoisyMax& written) {
    const std::size_t mildest = mildest_state();
    FormulaRule::NoisyMax noisy;
    for (const spec::NoisyMax::Cause& cause : written.causes) {
      for (const auto& found : scope_.find_nodes(cause.parent)) {
        const Parent parent = found.second;
        const Slot input = scope_.state_of(parent);
        std::vector<Case>& cases = noisy.causes.emplace_back().cases;
        for (const auto& [state, row] : cause.effects) {
          cases.push_back(compile_row(scope_, node_, row, mildest));
          cases.back().when =
              scope_.program().is_state(input, find_state(expansion_.network.nodes[parent.node], state));
        }
        cases.push_back(certain_case(scope_, node_, mildest));
      }
    }
    noisy.causes.push_back({{written.leak ? compile_row(scope_, node_, *written.leak, mildest)
                                          : certain_case(scope_, node_, mildest)}});
    return Form(std::move(noisy));
  }

  Compiled operator()(const spec::Rates& written) {
    const std::optional<engine::TimeAxis>& time = expansion_.spec.time;
    if (!time || time->is_unrolled)
      fail(rule_.form_position,
           "rates need a time axis; add one such as 'time: {{unit: h, step: 1, horizon: 24}}'");
    if (node_.is_static)
      fail(rule_.form_position, "node '{}' is static, so it never changes; remove 'static'", node_.name);
    FormulaRule::Rates rates{.step = time->step, .previous = scope_.place_of({id_, 1})};
    for (const auto& [from, to, rate] : written.transitions) {
      rates.transitions.push_back(
          {find_state(node_, from), find_state(node_, to), scope_.compile(rate), rate.position});
    }
    return Form(std::move(rates));
  }

  Compiled operator()(const spec::Condition& written) {
    if (node_.states.size() != 2)
      fail(rule_.form_position,
           "a node with 'when' has two states, of which one is true; remove the others, or use 'value'");
    note_truth("when", {});
    formula::Program& program = scope_.program();
    Slot condition = scope_.compile(written.formula);
    if (reads_samples(scope_.parents()) || program.steps()[condition].is_condition)
      return Form(FormulaRule::Certain{condition});
    for (int twice = 0; twice < 2; ++twice) condition = program.apply(formula::Operation::kNot, condition);
    return Form(FormulaRule::Certain{condition});
  }

  Compiled operator()(const spec::StateNumber& written) {
    if (node_.values.empty()) note_truth("value", {});
    expansion_.read_as_numbers.insert(id_);
    return Form(FormulaRule::Certain{scope_.compile(written.number)});
  }

 private:
  void list(const spec::Name& name) {
    for (const auto& found : scope_.find_nodes(name)) listed_.push_back(found.second);
  }

  Compiled unwritten_table() {
    (void)checked_table_size(expansion_.network, node_, listed_, rule_.position);
    return Numbers(engine::ProbabilityTable{});
  }

  Compiled table(std::span<const spec::Table::Line> lines) {
    return match(
        compile_table(scope_, node_, lines,
                      {listed_.size(), !rule_.parents, keeps_formulas_, rule_.form_position}),
        [](engine::ProbabilityTable&& numbers) { return Compiled(Numbers(std::move(numbers))); },
        [](FormulaRule::Cases&& cases) { return Compiled(Form(std::move(cases))); });
  }

  /// `links` has one for each cause, and then the leak.
  Compiled noisy_or_of_formulas(const std::vector<const spec::Scalar*>& links) {
    FormulaRule::NoisyMax noisy;
    for (std::size_t i = 0; i < links.size(); ++i) {
      Case caused = compile_row(scope_, node_, {.amounts = {*links[i]}, .position = links[i]->position});
      if (i < listed_.size()) {
        caused.when = scope_.program().is_state(scope_.state_of(listed_[i]),
                                                expansion_.network.nodes[listed_[i].node].true_state);
      }
      noisy.causes.push_back({{std::move(caused), certain_case(scope_, node_, 1 - node_.true_state)}});
    }
    return Form(std::move(noisy));
  }

  /// The one with the least number. GeNIe lists it last, and a list in that order would turn the rule round.
  [[nodiscard]] std::size_t mildest_state() const {
    if (node_.values.empty() && !node_.true_state_declared && sense_of(node_.states.back()) < 0 &&
        sense_of(node_.states.front()) >= 0) {
      fail(rule_.form_position,
           "a noisy_max takes the last state as the worst, and that of '{}' is '{}'; list the states from "
           "the mildest, or rank them with 'values'",
           node_.name, node_.states.back());
    }
    std::size_t mildest = 0;
    for (std::size_t s = 1; s < node_.states.size(); ++s) {
      if (node_.number(s) < node_.number(mildest)) mildest = s;
    }
    return mildest;
  }

  void note_truth(std::string_view rule, const std::vector<Parent>& parents) {
    const std::string user = fmt::format("the '{}' of '{}'", rule, node_.name);
    expansion_.truth_users.emplace(id_, user);
    for (const Parent& parent : parents) expansion_.truth_users.emplace(parent.node, user);
  }

  Scope& scope_;
  Expansion& expansion_;
  engine::NodeId id_;
  const engine::Node& node_;
  const spec::Rule& rule_;
  bool keeps_formulas_;
  std::vector<Parent> listed_;
};

/// The rising numbers of the rows that any of them matches.
std::vector<std::size_t> rows_with_few_cases(Scope& scope, const std::vector<spec::Given>& patterns,
                                             std::size_t listed) {
  const std::vector<std::size_t> extents = scope.expansion().network.extents(scope.parents());
  std::vector<bool> matched(
      std::accumulate(extents.begin(), extents.end(), std::size_t{1}, std::multiplies<>()));
  for (const spec::Given& given : patterns)
    for_each_match(compile_given(scope, given, listed, false), extents,
                   [&](std::size_t row) { matched[row] = true; });
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < matched.size(); ++row) {
    if (matched[row]) rows.push_back(row);
  }
  return rows;
}

void add_few_cases(Scope& scope, const spec::Rule& rule, Compiled& compiled) {
  if (!rule.few_cases || std::holds_alternative<spec::Condition>(rule.form)) return;
  auto* numbers = std::get_if<Numbers>(&compiled);
  auto* table = numbers ? std::get_if<engine::ProbabilityTable>(numbers) : nullptr;
  if (!table)
    fail(rule.few_cases_position,
         "a gate or noisy-OR is not learned, nor is a formula, so it has no cases; remove this");
  table->few_cases = rows_with_few_cases(scope, *rule.few_cases, scope.parents().size());
}

std::vector<double> numbers_of_states(const engine::Node& node, const spec::Rule& rule) {
  const bool by_truth =
      std::holds_alternative<spec::Condition>(rule.form) || std::holds_alternative<spec::NoisyOr>(rule.form);
  std::vector<double> numbers(node.states.size());
  for (std::size_t s = 0; s < numbers.size(); ++s)
    numbers[s] = by_truth ? static_cast<double>(s == node.true_state) : node.number(s);
  return numbers;
}

/// `listed` comes with the parents that the rule may inherit, and leaves with those that it lists.
engine::Conditional compile_rule(Expansion& expansion, const spec::Rule& rule, const Symbol& symbol,
                                 std::vector<Parent>& listed, bool keeps_formulas) {
  const engine::Node& node = expansion.network.nodes[symbol.node];
  const bool is_condition = std::holds_alternative<spec::Condition>(rule.form);
  const std::vector<Parent> inherited = std::exchange(listed, {});
  FormulaRule formulas{.position = rule.form_position};
  Compiled compiled;
  const auto build = [&](Scope& scope) {
    RuleCompiler compiler(scope, symbol.node, rule, inherited, keeps_formulas);
    check_parents(expansion.network, node, {compiler.listed()}, rule.position);
    compiled = std::visit(compiler, rule.form);
    listed = compiler.listed();
    add_few_cases(scope, rule, compiled);
    formulas.reads_slice = scope.reads_slice();
  };
  std::vector<Parent> parents =
      compile_with_slice(expansion, formulas.program,
                         {.owner = symbol.owner,
                          .user = fmt::format("node '{}'", node.name),
                          .reads_samples = is_condition,
                          .is_midstep = std::holds_alternative<spec::Rates>(rule.form),
                          .labels_numbers = keeps_formulas},
                         build);
  if (formulas.reads_slice && node.is_static)
    fail(rule.form_position, "node '{}' is static, so it cannot depend on the time; remove 'static'",
         node.name);
  if (auto* numbers = std::get_if<Numbers>(&compiled)) return {std::move(parents), std::move(*numbers)};
  formulas.form = std::get<Form>(std::move(compiled));
  formulas.numbers = numbers_of_states(node, rule);
  if (is_condition && add_limit_state(expansion, rule, symbol, formulas, parents, listed))
    return {listed, engine::ProbabilityTable{}};
  return {std::move(parents), engine::Computed{std::make_shared<const FormulaRule>(std::move(formulas))}};
}

}  // namespace

std::vector<engine::Conditional> compile_conditionals(Expansion& expansion, const spec::Node& written,
                                                      const Symbol& node, bool keeps_formulas) {
  std::vector<engine::Conditional> conditionals;
  std::vector<Parent> listed;
  for (const spec::Rule& rule : written.rules) {
    conditionals.push_back(compile_rule(expansion, rule, node, listed, keeps_formulas));
    std::erase_if(listed, [](const Parent& parent) { return parent.lag > 0; });
  }
  if (written.rules.size() > 1 && is_learned_limit_state(expansion, node.node)) {
    fail(written.rules.back().position,
         "node '{}' reads a distribution, and sampled physics knows no time; remove 'initial', and use this "
         "node in a table",
         expansion.network.nodes[node.node].name);
  }
  if (std::holds_alternative<spec::Rates>(written.rules.back().form)) {
    if (conditionals.back().largest_lag() > 1)
      fail(written.rules.back().position,
           "these rates look back more than one slice, so they need an 'initial'; add one");
    std::vector<double> first(expansion.network.nodes[node.node].states.size());
    first.front() = 1;
    conditionals.push_back({{}, engine::ProbabilityTable{engine::share(std::move(first))}});
  }
  return conditionals;
}

}  // namespace natech::models
