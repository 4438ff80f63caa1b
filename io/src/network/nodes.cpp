#include "network/nodes.hpp"

#include <algorithm>
#include <charconv>
#include <set>

#include "keys/nodes.hpp"
#include "natech/base/match.hpp"
#include "natech/base/text.hpp"
#include "natech/io/limits.hpp"
#include "natech/models/network/true_state.hpp"
#include "network/physics.hpp"
#include "network/tables.hpp"

namespace natech::io {
namespace {

using engine::Conditional;
using engine::Gate;
using engine::Node;
using engine::Parent;

std::vector<std::string> read_state_names(const Value& list) {
  std::vector<std::string> states;
  std::set<std::string> seen;
  for (const Value& name : kNode.states.items(list)) {
    if (!seen.insert(states.emplace_back(read_name(name))).second)
      fail(name.position, "the state '{}' is listed twice; rename one", name.text);
  }
  if (states.empty()) fail(list.position, "there are no states; list them, such as [low, high]");
  return states;
}

std::vector<double> read_edges(const Value& list) {
  std::vector<double> edges;
  const auto& type = kNode.bins.as<List<Number>>();
  for (const Value& edge : type.items(list)) {
    const double value = type.item(edge);
    if (!edges.empty() && value <= edges.back())
      fail(edge.position, "bin edges must rise; put them in order, with decimal points");
    edges.push_back(value);
  }
  if (edges.empty()) fail(list.position, "there are no bin edges; give at least one");
  return edges;
}

Gate read_gate(Reading& reading, const Value& value, std::size_t inputs) {
  if (inputs == 0) fail(value.position, "a gate needs inputs; add 'parents'");
  if (value.is_map()) {
    const Fields fields(reading, value, kVote);
    return {Gate::Kind::kAtLeast, read_count(fields.at(kVote.atleast), kVote.atleast.least, inputs)};
  }
  const Gate gate{kGateWord(value)};
  switch (gate.kind) {
    case Gate::Kind::kAtLeast:
      fail(value.position, "put a number for N, and no quotes around the braces");
    case Gate::Kind::kNot:
      if (inputs != 1)
        fail(value.position, "a 'not' gate has one parent, not {}; put an 'or' gate before it", inputs);
      break;
    case Gate::Kind::kOr:
    case Gate::Kind::kAnd:
    case Gate::Kind::kXor:
      break;
  }
  return gate;
}

/// Whether a row gives one number for two states.
bool is_lone_probability(const Value* row) {
  return row && (!row->text.empty() || is_uncertain_input(*row));
}

class NodesReader {
 public:
  NodesReader(Reading& reading, const Value& section, engine::Network& network, learn::Physics& physics,
              const QueryOptions& options, ProbabilityReader& probabilities)
      : reading_(reading),
        network_(network),
        physics_(physics),
        options_(options),
        checker_(reading),
        probabilities_(probabilities),
        first_(network.nodes.size()),
        positions_(first_, section.position) {
    const Names earlier = node_names(network);
    read_entries(reading, section, [&](const Value& key, const Value& entry) {
      if (earlier.contains(key.text))
        fail(key.position, "the name '{}' is taken; rename this node", key.text);
      Node node{.name = read_name(key), .states = {"no", "yes"}};
      Value located = entry;
      located.position = key.position;
      entries_.push_back(std::move(located));
      positions_.push_back(key.position);
      network.nodes.push_back(std::move(node));
    });
  }

  void read() {
    const Names names = node_names(network_);
    std::vector<std::optional<Fields>> fields(entries_.size());
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      Node& node = network_.nodes[first_ + i];
      reading_.attempt([&] {
        fields[i].emplace(reading_, entries_[i], kNode, fmt::format("node '{}'", node.name));
        read_states(*fields[i], node);
      });
    }
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      if (fields[i])
        reading_.attempt([&] { read_conditionals(names, *fields[i], network_.nodes[first_ + i]); });
    }
    reading_.check();
    models::check_structure(reading_, network_, positions_);
    bind_true_states(network_);
    warn_of_doubtful_truth();
  }

 private:
  [[nodiscard]] engine::NodeId id_of(const Node& node) const {
    return static_cast<engine::NodeId>(&node - network_.nodes.data());
  }

  std::vector<double> read_quantile_edges(const Value& bins, const Node& node) {
    const std::size_t count = Fields(reading_, bins, kQuantiles).get(kQuantiles.quantiles);
    const auto input = physics_.inputs.find(id_of(node));
    if (input == physics_.inputs.end()) {
      if (!options_.data_quantiles)
        fail(bins.position,
             "quantiles come from a distribution, or from the data of natech learn; give a distribution, or "
             "list the edges");
      return options_.data_quantiles({Value::Kind::kText, node.name, bins.position}, count);
    }
    std::vector<double> edges;
    for (std::size_t i = 1; i < count; ++i)
      edges.push_back(input->second.quantile(static_cast<double>(i) / static_cast<double>(count)));
    return learn::rounded_edges(edges);
  }

  void read_states(const Fields& fields, Node& node) {
    node.is_static = fields[kNode.is_static];
    fields.visit(kRule.distribution, [&](const Value& value) {
      node.states = {"any"};
      physics_.inputs[id_of(node)] = read_distribution_form(reading_, value).checked();
      if (!fields.find(kNode.bins) && fields.find(kNode.states))
        fail(value.position, "states of a distribution are its bins; add 'bins'");
    });
    fields.visit(kNode.bins, [&](const Value& value) {
      node.bins = value.is_map() ? read_quantile_edges(value, node) : read_edges(value);
    });
    if (!node.bins.empty()) node.states = bin_names(node.bins);
    fields.visit(kNode.states, [&](const Value& list) { node.states = read_state_names(list); });
    if (!node.bins.empty() && node.states.size() != node.bins.size() + 1) {
      fail(fields.at(kNode.states).position,
           "the edges make {} bins, but there are {} states; name one state for each bin",
           node.bins.size() + 1, node.states.size());
    }
    fields.visit(kNode.true_state, [&](const Value& name) {
      if (node.states.size() != 2)
        fail(name.position, "only one of two states can be true, and '{}' has {}; remove this", node.name,
             node.states.size());
      node.true_state = read_state(node, name);
      node.true_state_declared = true;
    });
  }

  static Parent read_parent(const Names& names, const Value& value) {
    if (names.contains(read_name(value))) return {static_cast<engine::NodeId>(names(value))};
    std::string name = tidy_lag(value.text);
    std::size_t lag = 0;
    if (const std::size_t open = name.rfind("(t-"); open != std::string::npos) {
      const char* end = std::from_chars(name.data() + open + 3, name.data() + name.size(), lag).ptr;
      if (std::string_view(end) != ")" || lag == 0 || lag > limits::kSlices) {
        fail(value.position, "write a lag as X(t-1), X(t-2) and so on, up to {}", limits::kSlices);
      }
      name.resize(open);
    }
    return {static_cast<engine::NodeId>(names.find(name, value.position)), lag};
  }

  Conditional read_noisy_or(const Names& names, const Fields& fields, const Conditional& listed) {
    Conditional conditional;
    engine::NoisyOr noisy;
    read_entries(reading_, fields.at(kRule.noisy_or), [&](const Value& cause, const Value& link) {
      noisy.links.push_back(probabilities_.read(link, kRule.noisy_or.item, noisy.links.size()));
      conditional.parents.push_back(read_parent(names, cause));
    });
    reading_.attempt(
        [&] { noisy.leak = probabilities_.read(fields.value(kRule.leak), kRule.leak, noisy.links.size()); });
    if (fields.find(kRule.parents) &&
        !std::is_permutation(listed.parents.begin(), listed.parents.end(), conditional.parents.begin(),
                             conditional.parents.end())) {
      fail(fields.at(kRule.parents).position,
           "these parents differ from the causes under 'noisy_or'; remove 'parents'");
    }
    conditional.rule = std::move(noisy);
    return conditional;
  }

  /// A node whose table is counted from samples.
  void check_sampled(const Fields& fields, const Key& rule, const Node& node,
                     const std::vector<Parent>& parents) const {
    (void)models::checked_table_size(network_, node, parents, fields.position());
    if (!node.conditionals.empty())
      fail(fields.at(rule).position,
           "'initial' cannot have a '{}'; give it a table, or a parent that has one", rule.name);
  }

  void warn_of_doubtful_truth() {
    constexpr std::size_t kMostSingly = 5;  // or one habit would crowd out all other warnings
    std::erase_if(truth_users_,
                  [&](const auto& use) { return !models::truth_in_doubt(network_.nodes[use.first]); });
    std::vector<std::string> others;
    std::size_t count = 0;
    for (const auto& [node, user] : truth_users_) {
      if (++count > kMostSingly) {
        others.push_back(network_.nodes[node].name);
      } else {
        models::warn_if_truth_in_doubt(reading_, network_.nodes[node], positions_[node], user);
      }
    }
    if (!others.empty())
      reading_.warn({positions_.back().source},
                    fmt::format("'true_state' is missing in the same way from {}", enumerate(others)));
  }

  void record_truth_users(const Key& rule, const Value& value, const Node& node,
                          const Conditional& conditional) {
    bool lone = false;
    switch (kRule.kind.of(rule)) {
      case NodeRule::kGate:
      case NodeRule::kNoisyOr:
      case NodeRule::kWhen: {
        const std::string user = fmt::format("the '{}' of '{}'", rule.name, node.name);
        truth_users_.emplace(id_of(node), user);
        for (const Parent& parent : conditional.parents) {
          if (!physics_.inputs.contains(parent.node)) truth_users_.emplace(parent.node, user);
        }
        break;
      }
      case NodeRule::kProbability:
      case NodeRule::kProbabilities:
        lone = is_lone_probability(&value);
        break;
      case NodeRule::kTable:
        lone = std::ranges::any_of(
            value.items, [](const Value& line) { return is_lone_probability(line.find(kTableRow.p)); });
        break;
      case NodeRule::kDistribution:
        break;
    }
    if (lone) truth_users_.emplace(id_of(node), "a lone probability");
  }

  /// The table or gate of an `initial` takes, by default, the parents of the rule before it that have no lag.
  static std::vector<Parent> read_parents(const Names& names, const Fields& fields, const Node& node) {
    std::vector<Parent> parents;
    if (const Value* list = fields.find(kRule.parents)) {
      for (const Value& parent : kRule.parents.items(*list)) parents.push_back(read_parent(names, parent));
    } else if (!node.conditionals.empty() && (fields.find(kRule.table) || fields.find(kRule.gate))) {
      parents = node.conditionals.back().parents;
      std::erase_if(parents, [](const Parent& parent) { return parent.lag > 0; });
    }
    return parents;
  }

  void read_rule(const Names& names, const Fields& fields, const Key& rule, const Node& node,
                 Conditional& conditional) {
    const Value& value = fields.at(rule);
    probabilities_.start_node(id_of(node));
    switch (kRule.kind.of(rule)) {
      case NodeRule::kProbability:
      case NodeRule::kProbabilities:
        if (!conditional.parents.empty())
          fail(value.position, "node '{}' has parents, so its probabilities depend on them; use 'table'",
               node.name);
        conditional.rule =
            engine::ProbabilityTable{engine::share(read_row(checker_, probabilities_, node, value, ""))};
        probabilities_.add_row(0);
        break;
      case NodeRule::kTable:
        conditional.rule =
            read_table(reading_, checker_, probabilities_, network_, node, conditional.parents, value);
        break;
      case NodeRule::kGate:
        conditional.rule = read_gate(reading_, value, conditional.parents.size());
        break;
      case NodeRule::kNoisyOr:
        conditional = read_noisy_or(names, fields, conditional);
        break;
      case NodeRule::kDistribution:  // it was read with the states
        check_sampled(fields, rule, node, conditional.parents);
        if (!conditional.parents.empty())
          fail(value.position, "a node with a distribution has no parents; combine values in a formula");
        break;
      case NodeRule::kWhen:
        check_sampled(fields, rule, node, conditional.parents);
        if (node.states.size() != 2)
          fail(value.position, "a node with 'when' has two states, of which one is true; remove the others");
        physics_.limit_states[id_of(node)] = read_expression(value);
        break;
    }
  }

  Conditional read_conditional(const Names& names, const Fields& fields, const Node& node) {
    const Key* rule =
        fields.one_of(kRule.kind, options_.tables_optional ? Need::kAtMostOne : Need::kExactlyOne);
    Conditional conditional{read_parents(names, fields, node)};
    if (const Value* leak = fields.find(kRule.leak); leak && rule != &kRule.noisy_or)
      fail(leak->position, "only a noisy_or has a leak; remove it");
    if (!rule) {
      (void)models::checked_table_size(network_, node, conditional.parents, fields.position());
      return conditional;
    }
    read_rule(names, fields, *rule, node, conditional);
    record_truth_users(*rule, fields.at(*rule), node, conditional);
    return conditional;
  }

  void read_conditionals(const Names& names, const Fields& fields, Node& node) {
    Conditional conditional = read_conditional(names, fields, node);
    fields.visit(kRule.few_cases, [&](const Value& list) {
      const auto refuse = [&] {
        fail(list.position, "a gate or noisy-OR is not learned, so it has no cases; remove this");
      };
      match(
          conditional.rule,
          [&](engine::ProbabilityTable& table) {
            table.few_cases = read_row_numbers(network_, conditional.parents, list);
          },
          [&](const engine::Gate&) { refuse(); }, [&](const engine::NoisyOr&) { refuse(); },
          [&](const engine::Computed&) { refuse(); });
    });
    const std::size_t lag = conditional.largest_lag();
    if (!node.conditionals.empty() && lag >= node.conditionals.back().largest_lag()) {
      fail(fields.position(),
           "'initial' is for the slices before lag {} exists, so it cannot use it; give it other parents",
           lag);
    }
    node.conditionals.push_back(std::move(conditional));
    const Value* initial = fields.find(kRule.initial);
    if (lag == 0 && initial)
      fail(initial->position,
           "node '{}' has no lagged parent here, so 'initial' would never apply; remove it", node.name);
    if (lag == 0) return;
    if (!initial) {
      fail(
          fields.position(),
          "node '{}' has a lagged parent, which does not exist in the first {}; add 'initial: {}'", node.name,
          lag == 1 ? "slice" : counted(lag, "slice"),
          node.states.size() == 2 ? "{probability: 0}" : "{probabilities: {" + node.states.front() + ": 1}}");
    }
    read_conditionals(
        names, Fields(reading_, *initial, kRule, fmt::format("'initial' of node '{}'", node.name)), node);
  }

  Reading& reading_;
  engine::Network& network_;
  learn::Physics& physics_;
  const QueryOptions& options_;
  models::RowChecker checker_;
  ProbabilityReader& probabilities_;
  std::size_t first_;
  std::vector<Position> positions_;
  std::vector<Value> entries_;
  std::map<engine::NodeId, std::string> truth_users_;  ///< the first thing that asks whether a node is true
};

}  // namespace

Names node_names(const engine::Network& network) {
  std::vector<std::string> names;
  names.reserve(network.nodes.size());
  for (const Node& node : network.nodes) names.push_back(node.name);
  return {"node", std::move(names)};
}

std::size_t read_state(const Node& node, const Value& name) {
  const auto found = std::find(node.states.begin(), node.states.end(), read_name(name));
  if (found == node.states.end())
    fail(name.position, "'{}' is not a state of '{}'; {}", name.text, node.name,
         suggestion(name.text, node.states));
  return found - node.states.begin();
}

std::vector<std::string> bin_names(const std::vector<double>& edges) {
  std::vector<std::string> names{"<" + exact_text(edges.front())};
  for (std::size_t i = 1; i < edges.size(); ++i)
    names.push_back(exact_text(edges[i - 1]) + ".." + exact_text(edges[i]));
  names.push_back(">=" + exact_text(edges.back()));
  return names;
}

void read_nodes(Reading& reading, const Value& section, engine::Network& network, learn::Physics& physics,
                const QueryOptions& options, ProbabilityReader& probabilities) {
  NodesReader(reading, section, network, physics, options, probabilities).read();
}

}  // namespace natech::io
