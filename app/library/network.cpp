#include <cmath>
#include <map>

#include "parts.hpp"

namespace natech {
namespace {

using io::Value;
using StatesByNode = std::map<std::string, const std::vector<std::string>*>;

/// Makes the values of one node, all of which are blamed on that node.
struct ValueMaker {
  Position position;

  [[nodiscard]] Value text(std::string content) const {
    return {Value::Kind::kText, std::move(content), position};
  }
  [[nodiscard]] Value list(const std::vector<std::string>& texts) const {
    Value made{.kind = Value::Kind::kList, .position = position};
    for (const std::string& item : texts) made.items.push_back(text(item));
    return made;
  }
  [[nodiscard]] Value map(std::initializer_list<std::pair<const char*, Value>> entries) const {
    Value made{.kind = Value::Kind::kMap, .position = position};
    for (const auto& [key, value] : entries) made.add(text(key), value);
    return made;
  }
};

std::vector<const std::vector<std::string>*> states_of(const std::vector<std::string>& parents,
                                                       const StatesByNode& known, const Position& position) {
  std::vector<const std::vector<std::string>*> states;
  states.reserve(parents.size());
  for (const std::string& parent : parents) {
    const auto found = known.find(parent);
    if (found == known.end()) {
      std::vector<std::string> names(known.size());
      std::ranges::transform(known, names.begin(), &StatesByNode::value_type::first);
      fail(position, "unknown parent '{}'; {}", parent, suggestion(parent, names));
    }
    states.push_back(found->second);
  }
  return states;
}

Value table_of(const ValueMaker& make, const std::vector<const std::vector<std::string>*>& parent_states,
               const std::vector<std::vector<double>>& rows) {
  std::vector<std::size_t> extents;
  extents.reserve(parent_states.size());
  double combinations = 1;
  for (const auto* states : parent_states)
    combinations *= static_cast<double>(extents.emplace_back(states->size()));
  if (combinations != static_cast<double>(rows.size())) {
    fail(make.position, "this has {}, and needs {:.0f}; give one for each combination of its parents' states",
         counted(rows.size(), "row"), combinations);
  }
  Value table = make.list({});
  std::vector<std::size_t> combination(extents.size());
  for (const std::vector<double>& row : rows) {
    std::vector<std::string> given(extents.size());
    for (std::size_t p = 0; p < given.size(); ++p) given[p] = (*parent_states[p])[combination[p]];
    for (const double number : row) {
      // As text, it would be read as a name in a formula.
      if (!std::isfinite(number))
        fail(make.position, "'{}' is not a finite number; give a probability from 0 to 1", number);
    }
    std::vector<std::string> numbers(row.size());
    std::ranges::transform(row, numbers.begin(), exact_text);
    table.items.push_back(make.map({{"given", make.list(given)}, {"p", make.list(numbers)}}));
    engine::next_combination(combination, extents);
  }
  return table;
}

}  // namespace

Value Network::Parts::document() const {
  const auto maker = [&](const Node& node) {
    return ValueMaker{option_position(fmt::format("{}, node '{}'", name, node.name))};
  };
  StatesByNode states;
  for (const Node& node : nodes) {
    if (node.states.empty()) fail(maker(node).position, "there are no states; name them");
    if (!states.emplace(node.name, &node.states).second)
      fail(maker(node).position, "this node is added twice; rename one");
  }
  const ValueMaker whole{option_position(name)};
  Value entries = whole.map({});
  for (const Node& node : nodes) {
    const ValueMaker make = maker(node);
    Value entry = make.map({{"states", make.list(node.states)}, {"parents", make.list(node.parents)}});
    entry.add(make.text("table"), table_of(make, states_of(node.parents, states, make.position), node.rows));
    entries.add(make.text(node.name), std::move(entry));
  }
  Value root = whole.map({});
  root.add(whole.text("nodes"), std::move(entries));
  return root;
}

Network::Network(const std::string& name) : parts_(std::make_unique<Parts>(Parts{name})) {}

Network::Network(const Network& other) : parts_(std::make_unique<Parts>(*other.parts_)) {}

Network& Network::operator=(const Network& other) {
  if (this != &other) *parts_ = *other.parts_;
  return *this;
}

Network::~Network() = default;

Network& Network::add(const std::string& name, const std::vector<std::string>& states,
                      const std::vector<std::string>& parents, const std::vector<std::vector<double>>& rows) {
  parts_->nodes.push_back({name, states, parents, rows});
  return *this;
}

}  // namespace natech
