#include "network/outcomes.hpp"

#include "keys/network.hpp"

namespace natech::io {
namespace {

/// Reports the unknown and missing keys and the wrong numbers at any depth, from the declarations alone.
void check_shape(Reading& reading, const Value& value, const Shape& shape) {
  if (shape.kind == Shape::Kind::kNumber && !is_uncertain_input(value)) (void)shape.quantity(value);
  if (shape.kind == Shape::Kind::kMap)
    read_entries(reading, value,
                 [&](const Value&, const Value& item) { check_shape(reading, item, shape.parts.front()); });
  if (shape.kind == Shape::Kind::kList || shape.kind == Shape::Kind::kPair) {
    const std::size_t count = shape.kind == Shape::Kind::kPair ? 2 : shape.most_items;
    for (const Value& item :
         count == Shape::kUnlimited ? read_list(value, "[...]") : read_number_list(value, count))
      check_shape(reading, item, &item == value.items.data() ? shape.parts.front() : shape.parts.back());
  }
  if (shape.kind != Shape::Kind::kSection) return;
  const Fields fields(reading, value, *shape.section);
  for (const Key* key : shape.section->keys()) {
    if (key->presence == Key::Presence::kRequired) reading.attempt([&] { (void)fields.at(*key); });
    fields.visit(*key, [&](const Value& given) { check_shape(reading, given, key->describe()); });
  }
  for (const Group* group : shape.section->groups()) {
    if (group->need != Need::kAtLeastOne || !fields.has_any(*group)) fields.one_of(*group);
  }
}

}  // namespace

std::vector<spec::Outcome> read_outcomes(const ScalarReader& scalars, const Value& list) {
  std::vector<spec::Outcome> outcomes;
  for (const Value& entry : kOutcomes.items(list)) {
    const Fields fields(scalars.reading, entry, kNetworkOutcome);
    spec::Outcome outcome{read_located_name(fields.at(kNetworkOutcome.name)),
                          read_expression(fields.at(kNetworkOutcome.when))};
    for (const Value& coordinate : read_number_list(fields.at(kNetworkOutcome.at), kNetworkOutcome.at.count))
      outcome.place.push_back(scalars.read(coordinate));
    check_shape(scalars.reading, fields.at(kNetworkOutcome.effect), kNetworkOutcome.effect.shape());
    outcomes.push_back(std::move(outcome));
  }
  return outcomes;
}

void check_risk(Reading& reading, const Value& section) {
  check_shape(reading, section, kNetwork.risk.shape());
}

}  // namespace natech::io
