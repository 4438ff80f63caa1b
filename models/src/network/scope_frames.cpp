// The parts of a formula that have other names than its own: named formulas, and terms that run over members.

#include <algorithm>
#include <utility>

#include "natech/base/text.hpp"
#include "network/scope.hpp"

namespace natech::models {
namespace {

using formula::Reference;
using formula::Slot;

/// Puts another value in a place until it goes out of scope.
template <class Value>
class Replacement {
 public:
  Replacement(Value& place, Value value) : place_(place), old_(std::exchange(place, std::move(value))) {}
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement() { place_ = std::move(old_); }

 private:
  Value& place_;
  Value old_;
};

}  // namespace

Slot Scope::read(const Symbol& definition, const Position& use) {
  return read_definition(definition, 0, [&] { return use; });
}

Slot Scope::read_definition(const Symbol& symbol, std::size_t lag, const std::function<Position()>& use) {
  const spec::Definition& definition = *symbol.definition;
  expansion_.read.insert(&definition);
  const double* plain = std::get_if<double>(&definition.amount.value);
  if (plain && symbol.kind == Symbol::Kind::kMemberNumber) {
    const Slot number = program().constant(*plain);
    if (!options_.labels_numbers) return number;
    return program().named(number, {expansion_.symbols.qualified(symbol.owner, definition.name.text),
                                    definition.amount.position, true});
  }
  if (symbol.kind == Symbol::Kind::kConstant) lag = 0;
  const std::tuple key{&definition, symbol.owner, lag};
  if (const auto found = definitions_.find(key); found != definitions_.end()) return found->second;

  const auto start = std::ranges::find_if(path_, [&](const Symbol& open) {
    return open.definition == &definition && open.owner == symbol.owner;
  });
  if (start != path_.end()) {
    std::string cycle;
    for (auto step = start; step != path_.end(); ++step)
      cycle += expansion_.symbols.qualified(step->owner, step->definition->name.text) + " → ";
    fail(use(), "these depend on each other in a cycle: {}{}; {}", cycle,
         expansion_.symbols.qualified(symbol.owner, definition.name.text),
         lag > 0 ? "only a node can remember an earlier slice, so make one of them a node with 'value'"
                 : "define one without the others");
  }
  const formula::NamedValues& replaced = expansion_.variant.replaced_constants;
  const auto other =
      symbol.kind == Symbol::Kind::kConstant ? replaced.find(definition.name.text) : replaced.end();
  const std::size_t variable_reads = variable_reads_;
  const Replacement frame(frame_, {symbol.owner, symbol.owner, lag});
  path_.push_back(symbol);
  const Slot value = other == replaced.end() ? compile(definition.amount) : program().constant(other->second);
  path_.pop_back();
  const Slot slot = label(symbol, lag, value);
  if (variable_reads == variable_reads_) definitions_.emplace(key, slot);
  return slot;
}

Slot Scope::label(const Symbol& symbol, std::size_t lag, Slot slot) {
  const spec::Definition& definition = *symbol.definition;
  const std::optional<double> value = program().value(slot);
  const bool is_constant = symbol.kind == Symbol::Kind::kConstant;
  if (is_constant && !value) {
    fail(definition.amount.position, "'{}' depends on a node or on the time; move it to 'formulas'",
         definition.name.text);
  }
  if (is_constant) {
    constants_.insert(definition.name.text);
    expansion_.constants[definition.name.text] = *value;
  }
  std::string name = expansion_.symbols.qualified(symbol.owner, definition.name.text);
  if (lag > 0 && !value) name += fmt::format("(t-{})", lag);
  return program().named(slot, {std::move(name), definition.amount.position, is_constant});
}

void Scope::for_each_member(const Reference& set, const std::function<void()>& visit) {
  const Symbols& symbols = expansion_.symbols;
  const Owner receiver = frame_.owner;
  const Replacement outer(frame_,
                          {receiver, receiver == kFile ? frame_.self : receiver, frame_.lag, frame_.weights});
  if (const spec::Group* group = symbols.find_group(set.name)) {
    for (const Owner member : symbols.members(*group)) {
      frame_.owner = member;
      visit();
    }
    return;
  }
  const std::vector<Symbols::Arcs>* link = symbols.find_link(set.name);
  if (!link)
    fail(set.position(), "unknown link or group '{}'; {}", set.name,
         suggestion(set.name, symbols.links_and_groups()));
  if (receiver == kFile) {
    fail(set.position(),
         "'over {}' runs over the members that link to one member, so it belongs in a group; outside, run "
         "over a group",
         set.name);
  }
  for (const spec::Link::Arc* arc : (*link)[receiver]) {
    frame_.owner = arc->from;
    const Slot weight = compile(arc->weight);
    if (program().value(weight)) program().settle(weight);  // It decides whether this is a link.
    if (program().value(weight) == 0) continue;
    frame_.weights.emplace_back(set.name, weight);
    visit();
    frame_.weights.pop_back();
  }
}

}  // namespace natech::models
