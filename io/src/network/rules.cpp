#include "network/rules.hpp"

#include "keys/nodes.hpp"
#include "network/distribution.hpp"

namespace natech::io {
namespace {

using RuleForm = decltype(spec::Rule::form);

std::vector<spec::Name> read_given_states(const Value& value) {
  if (!value.is_list()) return {read_located_name(value)};
  if (value.items.empty())
    fail(value.position, "this list of states is empty, so it matches nothing; name a state");
  std::vector<spec::Name> states;
  states.reserve(value.items.size());
  for (const Value& name : value.items) states.push_back(read_located_name(name));
  return states;
}

engine::Gate read_gate(Reading& reading, const Value& value) {
  if (value.is_map()) return {engine::Gate::Kind::kAtLeast, Fields(reading, value, kVote).get(kVote.atleast)};
  const engine::Gate gate{kGateWord(value)};
  if (gate.kind == engine::Gate::Kind::kAtLeast)
    fail(value.position, "put a number for N, and no quotes around the braces");
  return gate;
}

class RuleReader {
 public:
  RuleReader(const ScalarReader& scalars, const std::string& node, std::size_t states, bool may_lack_rule)
      : scalars_(scalars),
        reading_(scalars.reading),
        node_(node),
        states_(states),
        may_lack_rule_(may_lack_rule) {}

  void read(const Fields& fields) {
    spec::Rule rule{.position = fields.position(), .form_position = fields.position()};
    const Key* key = fields.one_of(kRule.kind, may_lack_rule_ ? Need::kAtMostOne : Need::kExactlyOne);
    if (const Value* list = fields.find(kRule.parents)) {
      rule.parents_position = list->position;
      rule.parents.emplace();
      for (const Value& parent : kRule.parents.items(*list))
        rule.parents->push_back(read_located_name(parent));
    }
    if (const Value* leak = fields.find(kRule.leak);
        leak && key != &kRule.noisy_or && key != &kRule.noisy_max)
      fail(leak->position, "only a noisy_or has a leak, or a noisy_max; remove it");
    if (key) {
      rule.form_position = fields.at(*key).position;
      rule.form = read_form(fields, *key);
    }
    fields.visit(kRule.few_cases, [&](const Value& list) {
      rule.few_cases_position = list.position;
      rule.few_cases.emplace();
      for (const Value& given : kRule.few_cases.items(list)) rule.few_cases->push_back(read_given(given));
    });
    rules.push_back(std::move(rule));
    if (const Value* initial = fields.find(kRule.initial)) read_initial(*initial);
  }

  std::vector<spec::Rule> rules;

 private:
  void read_initial(const Value& value) {
    if (value.is_map() || (value.text.empty() && !value.is_list()))
      return read(Fields(reading_, value, kRule, fmt::format("'initial' of node '{}'", node_)));
    rules.push_back({.form = value.is_list() ? RuleForm(read_row(value)) : RuleForm(read_located_name(value)),
                     .position = value.position,
                     .form_position = value.position});
  }

  RuleForm read_form(const Fields& fields, const Key& key) {
    const Value& value = fields.at(key);
    switch (kRule.kind.of(key)) {
      case NodeRule::kProbability:
      case NodeRule::kProbabilities:
        return read_row(value);
      case NodeRule::kTable:
        return read_table(value);
      case NodeRule::kGate:
        return read_gate(reading_, value);
      case NodeRule::kNoisyOr:
        return read_noisy_or(value, fields.find(kRule.leak));
      case NodeRule::kNoisyMax:
        return read_noisy_max(value, fields.find(kRule.leak));
      case NodeRule::kRates:
        return read_rates(value);
      case NodeRule::kValue:
        return spec::StateNumber{scalars_.read(value)};
      case NodeRule::kDistribution:
        return read_sampled(value);
      case NodeRule::kWhen:
        break;
    }
    return spec::Condition{read_expression(value)};
  }

  [[nodiscard]] spec::Row read_row(const Value& value) const {
    spec::Row row{.position = value.position};
    if (value.is_list()) {
      row.form = spec::Row::Form::kList;
      // Decimal commas make a list of other numbers, so its length says most. A cut formula says more still.
      for (const Value& entry : value.items) {
        if (entry.text.find('(') != std::string::npos) (void)read_expression(entry);
      }
      for (const Value& entry : states_ > 0 ? read_number_list(value, states_) : value.items)
        row.amounts.push_back(scalars_.read(entry, kRowEntry));
    } else if (value.is_map() && !is_uncertain_input(value)) {
      row.form = spec::Row::Form::kByState;
      read_entries(reading_, value, [&](const Value& state, const Value& entry) {
        row.amounts.push_back(scalars_.read(entry, kRowEntry));
        row.states.push_back(read_located_name(state));
      });
    } else {
      row.amounts.push_back(scalars_.read(value, kChance));
    }
    return row;
  }

  spec::Table read_table(const Value& lines) {
    spec::Table table;
    for (const Value& entry : kRule.table.items(lines)) {
      reading_.attempt([&] {
        const Fields fields(reading_, entry, kTableRow);
        spec::Table::Line line{.position = entry.position};
        if (const Value* given = fields.find(kTableRow.given)) line.given = read_given(*given);
        if (const Value* when = fields.find(kTableRow.when)) line.when = read_expression(*when);
        line.row = read_row(fields.at(kTableRow.p));
        table.lines.push_back(std::move(line));
      });
    }
    return table;
  }

  spec::NoisyOr read_noisy_or(const Value& links, const Value* leak) {
    spec::NoisyOr noisy{.leak = {0.0, links.position}};
    read_entries(reading_, links, [&](const Value& cause, const Value& link) {
      noisy.links.push_back({read_located_name(cause), scalars_.read(link, kChance)});
    });
    if (leak) noisy.leak = scalars_.read(*leak, kChance);
    return noisy;
  }

  spec::NoisyMax read_noisy_max(const Value& causes, const Value* leak) {
    spec::NoisyMax noisy;
    read_entries(reading_, causes, [&](const Value& name, const Value& effects) {
      if (!effects.is_map())
        fail(effects.position,
             "say what each state of this cause does, as in {}: {{yes: {{minor: 0.3, major: 0.1}}}}",
             name.text);
      spec::NoisyMax::Cause& cause =
          noisy.causes.emplace_back(spec::NoisyMax::Cause{read_located_name(name)});
      read_entries(reading_, effects, [&](const Value& state, const Value& row) {
        cause.effects.emplace_back(read_located_name(state), read_row(row));
      });
    });
    if (leak) noisy.leak = read_row(*leak);
    return noisy;
  }

  spec::Rates read_rates(const Value& map) {
    spec::Rates rates;
    read_entries(reading_, map, [&](const Value& from, const Value& targets) {
      if (targets.is_text())
        fail(targets.position, "say to which state this rate leads, as in {}: {{STATE: {}}}", from.text,
             targets.text);
      read_entries(reading_, targets, [&](const Value& to, const Value& rate) {
        if (from.text == to.text)
          fail(to.position, "staying in '{}' has no rate, since it is what the others leave; remove this",
               to.text);
        rates.transitions.push_back(
            {read_located_name(from), read_located_name(to), scalars_.read_rate(rate)});
      });
    });
    return rates;
  }

  spec::Sampled read_sampled(const Value& value) {
    if (!rules.empty())
      fail(value.position,
           "'initial' cannot have a 'distribution'; give it a table, or a parent that has one");
    spec::Sampled sampled;
    sampled.form = read_distribution_form(
        reading_, value, Dimension::kNumber, [&](const Value& number, const Number& type) {
          sampled.numbers.emplace_back(scalars_.read(number, type), type.range());
          return 0.0;
        });
    return sampled;
  }

  const ScalarReader& scalars_;
  Reading& reading_;
  const std::string& node_;
  std::size_t states_;
  bool may_lack_rule_;
};

}  // namespace

spec::Given read_given(const Value& given) {
  spec::Given read{.by_position = !given.is_map(), .position = given.position};
  for (const Value& key : given.keys) read.parents.push_back(read_located_name(key));
  for (const Value& states :
       given.is_map() || given.is_list() ? std::span(given.items) : std::span(&given, 1))
    read.states.push_back(read_given_states(states));
  return read;
}

std::vector<spec::Rule> read_rules(const ScalarReader& scalars, const Fields& node, const std::string& name,
                                   std::size_t states, bool may_lack_rule) {
  RuleReader reader(scalars, name, states, may_lack_rule);
  reader.read(node);
  return std::move(reader.rules);
}

}  // namespace natech::io
