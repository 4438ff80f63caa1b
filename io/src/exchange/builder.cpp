#include "exchange/builder.hpp"

#include <algorithm>

#include "exchange/names.hpp"
#include "natech/base/text.hpp"
#include "network/slice_names.hpp"

namespace natech::io::exchange {

engine::NodeId Builder::add_node(const Word& name, std::vector<std::string> states,
                                 std::string_view true_names) {
  const Position position = position_after_last(name.place.offset);
  add_name(ids_, name.text, "node", position);
  if (states.empty()) fail(position, "node '{}' has no states; list them", name.text);
  network_.nodes.push_back({std::string(name.text), std::move(states)});
  declarations_.push_back({position, index_states(network_.nodes.back(), position), std::string(true_names)});
  return static_cast<engine::NodeId>(network_.nodes.size() - 1);
}

/// Counts lines on from the last node, so that all nodes together take one pass.
Position Builder::position_after_last(std::size_t offset) {
  Position position = declarations_.empty() ? Position{source_, 1, 1} : declarations_.back().position;
  for (; last_offset_ < std::min(offset, source_->text.size()); ++last_offset_) {
    const bool line_ends = source_->text[last_offset_] == '\n';
    position.line += line_ends ? 1 : 0;
    position.column = line_ends ? 1 : position.column + 1;
  }
  return position;
}

void Builder::add_name(Index& index, std::string_view name, std::string_view kind, const Position& position) {
  if (name.empty()) fail(position, "a {} has no name; give it one", kind);
  if (!index.emplace(name, index.size()).second) {
    fail(position, "the {} '{}' is declared twice; rename or remove one", kind, name);
  }
}

Builder::Index Builder::index_states(const engine::Node& node, const Position& position) {
  Index index;
  for (const std::string& state : node.states) add_name(index, state, "state", position);
  return index;
}

engine::NodeId Builder::find(const Word& name) const {
  if (const auto found = ids_.find(name.text); found != ids_.end()) {
    return static_cast<engine::NodeId>(found->second);
  }
  std::vector<std::string> names;
  names.reserve(ids_.size());
  for (const engine::Node& node : network_.nodes) names.push_back(node.name);
  fail(name.place.position(), "no node '{}' is declared; {}", shorten(name.text, 80),
       names.empty() ? "declare it first" : suggestion(name.text, names));
}

std::vector<engine::Parent> Builder::parents(const std::vector<Word>& names, std::size_t lag) const {
  std::vector<engine::Parent> result;
  result.reserve(names.size());
  for (const Word& name : names) result.push_back({find(name), lag});
  return result;
}

std::size_t Builder::state(engine::NodeId node, const Word& name) const {
  const Index& states = declarations_[node].states;
  if (const auto found = states.find(name.text); found != states.end()) return found->second;
  fail(name.place.position(), "node '{}' has no state '{}'; {}", network_.nodes[node].name,
       shorten(name.text, 80), suggestion(name.text, network_.nodes[node].states));
}

std::size_t Builder::begin_table(engine::NodeId node, const std::vector<engine::Parent>& parents,
                                 Place place) {
  const engine::Node& child = network_.nodes[node];
  if (!child.conditionals.empty() && (parents.empty() || parents.back().lag == 0)) {
    fail(place.position(), "node '{}' has a second table here; remove the one that is wrong", child.name);
  }
  const std::size_t size = models::checked_table_size(network_, child, parents, declarations_[node].position);
  // Default rows and noisy-MAX let a few bytes stand for a large table.
  constexpr double kMostAdded = 2 * engine::kLargestTable;
  entries_ += static_cast<double>(size);
  if (entries_ > kMostAdded + static_cast<double>(source_->text.size())) {
    fail(place.position(),
         "with node '{}', the tables pass the limit of {:.2g} entries; give nodes fewer parents", child.name,
         kMostAdded);
  }
  return size;
}

void Builder::check_count(engine::NodeId node, std::string_view what, std::size_t found, std::size_t needed,
                          Place place) const {
  if (found == needed) return;
  fail(place.position(),
       "node '{}' needs {} {} here, but has {}; check them against its states and parents (the decimal mark "
       "is a point)",
       network_.nodes[node].name, needed, what, found);
}

void Builder::check_rows(engine::NodeId node, const std::vector<engine::Parent>& parents,
                         std::span<double> entries, Place place) {
  const std::size_t states = network_.nodes[node].states.size();
  for (std::size_t row = 0; row * states < entries.size(); ++row) {
    check_row(node, entries.subspan(row * states, states), place,
              [&] { return network_.describe_row(parents, row); });
  }
}

void Builder::add_table(engine::NodeId node, std::vector<engine::Parent> parents,
                        std::vector<double> entries) {
  std::vector<engine::Conditional>& conditionals = network_.nodes[node].conditionals;
  conditionals.insert(conditionals.begin(),
                      {std::move(parents), engine::ProbabilityTable{engine::share(std::move(entries))}});
}

engine::Network Builder::finish() {
  if (network_.nodes.empty()) fail({source_}, "the file declares no nodes; check that it is whole");
  std::vector<Position> positions;
  Index names;
  for (engine::Node& node : network_.nodes) {
    const Declaration& declaration = declarations_[positions.size()];
    positions.push_back(declaration.position);
    if (node.conditionals.empty()) {
      reading_.error(declaration.position, fmt::format("node '{}' has no table; add one", node.name));
    }
    restore_names(node, declaration.true_names);
    // A file that was edited since it was written may now have a name twice.
    add_name(names, node.name, "node", declaration.position);
    if (!declaration.true_names.empty()) index_states(node, declaration.position);
  }
  models::check_structure(reading_, network_, positions);
  warn_of_slice_names(reading_, network_, positions);
  return std::move(network_);
}

}  // namespace natech::io::exchange
