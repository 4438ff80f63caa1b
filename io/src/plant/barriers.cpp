#include <algorithm>
#include <numeric>

#include "natech/base/text.hpp"
#include "plant/sections.hpp"

namespace natech::io {
namespace {

using models::BarrierLevel;

spec::Degradation read_degraded(PlantDraft& draft, const spec::Barrier& barrier, const Value& value) {
  ParameterReader& numbers = draft.numbers;
  if (!value.is_map() || is_uncertain(value)) {
    const std::string word = lower(value.text);
    if (!word.empty() && word[0] >= 'a' && word[0] <= 'z')
      return {BarrierLevel::kLostOrKept, numbers.constant(kDegradation.as<Choice<double>>()(value))};
    return {BarrierLevel::kFactor, numbers.read(value, kDegradation.as<Number>())};
  }
  const Fields fields(draft.reading, value, kDegraded);
  if (value.keys.empty()) fail(value.position, "this degradation is empty; give a factor, or 0 for none");
  spec::Degradation degraded{.level = BarrierLevel::kGiven};
  if (fields.one_of(kDegraded.availability) == &kDegraded.failed) {
    const auto* tree = std::get_if<spec::FaultTree>(&barrier.pfd);
    if (!tree)
      fail(value.position,
           "'failed' names events of a fault tree; give the barrier pfd: {{fault_tree: FILE, top: NODE}}");
    degraded.level = BarrierLevel::kFaultTree;
    degraded.pfd = with_failed_events(draft.reading, *tree, fields.at(kDegraded.failed));
  }
  if (const std::optional<spec::Number> pfd = numbers(fields, kDegraded.pfd)) degraded.pfd = *pfd;
  degraded.effectiveness = numbers(fields, kDegraded.effectiveness);
  return degraded;
}

void read_degradation(PlantDraft& draft, const Value& section, spec::Barrier& barrier) {
  const std::string& hazard = draft.plant.hazard.type;
  if (!draft.file.find(kPlant.hazard))
    fail(section.position, "degradation depends on the hazard; add hazard: {{type: flood}}, or its like");
  if (!section.is_map())
    fail(section.position, "give the degradation by hazard, such as {{{}: 0.25}}", hazard);
  bool found = hazard.empty();  // then the hazard's own error stands
  read_entries(draft.reading, section, [&](const Value& key, const Value& value) {
    const bool applies = lower(key.text) == lower(hazard);
    found = found || applies;
    const spec::Degradation degraded = read_degraded(draft, barrier, value);
    if (applies) barrier.degradation = degraded;
  });
  if (!found) {
    fail(section.position,
         "barrier '{}' has no degradation for the hazard '{}', only for {}; add '{}: 0' if the hazard spares "
         "it",
         barrier.name, hazard, enumerate(section.key_names()), hazard);
  }
}

void read_barrier(PlantDraft& draft, const Value& key, const Value& entry, spec::Barrier& barrier) {
  const Fields fields(draft.reading, entry, kBarrier, fmt::format("barrier '{}'", barrier.name));
  barrier.kind = fields[kBarrier.kind];
  ParameterReader& numbers = draft.numbers;
  if (const Value* pfd = fields.find(kBarrier.pfd); !pfd) {
    barrier.pfd = numbers.constant(kBarrier.pfd.as<Number>()(fields.value(kBarrier.pfd)));
  } else if (pfd->is_map() && !is_uncertain(*pfd)) {
    barrier.pfd = read_fault_tree(draft, *pfd);
  } else {
    draft.reading.attempt([&] { barrier.pfd = numbers.read(*pfd, kBarrier.pfd.as<Number>()); });
  }
  barrier.effectiveness = numbers(fields, kBarrier.effectiveness);
  barrier.reduces_radiation = numbers(fields, kBarrier.reduces_radiation);
  barrier.delays_failure = numbers(fields, kBarrier.delays_failure);
  barrier.cost = numbers(fields, kBarrier.cost);
  barrier.shared = fields[kBarrier.shared];
  if (const Value* degradation = fields.find(kBarrier.degradation))
    return read_degradation(draft, *degradation, barrier);
  draft.reading.warn(key.position,
                     fmt::format("barrier '{}' has no degradation, so it keeps its nominal values in the "
                                 "event; add 'degradation' to say what the hazard does to it",
                                 barrier.name));
}

std::vector<std::size_t> read_fitted(const PlantDraft& draft, const Value& value) {
  std::vector<std::size_t> units;
  if (kAllUnits.matches(value)) {
    units.resize(draft.units.all().size());
    std::iota(units.begin(), units.end(), 0);
    return units;
  }
  std::vector<bool> listed(draft.units.all().size());
  for (const Value& name : kFittedUnits.items(value)) {
    draft.reading.attempt([&] {
      const std::size_t u = draft.units(name);
      if (listed[u]) fail(name.position, "unit '{}' is listed twice; remove one", name.text);
      listed[u] = true;
      units.push_back(u);
    });
  }
  std::sort(units.begin(), units.end());
  return units;
}

}  // namespace

void read_barriers(PlantDraft& draft, const Value& section) {
  draft.plant.barriers_position = section.position;
  draft.plant.barriers.resize(draft.barriers.all().size());
  read_entries(draft.reading, section, [&](const Value& key, const Value& entry) {
    spec::Barrier& barrier = draft.plant.barriers[draft.barriers(key)];
    barrier.name = key.text;
    barrier.position = key.position;
    read_barrier(draft, key, entry, barrier);
  });
}

void read_configurations(PlantDraft& draft, const Value& section) {
  read_entries(draft.reading, section, [&](const Value& key, const Value& entry) {
    models::Configuration configuration{read_name(key)};
    configuration.fitted.resize(draft.barriers.all().size());
    const Fields fields(draft.reading, entry, kConfiguration, fmt::format("configuration '{}'", key.text));
    configuration.degraded = fields[kConfiguration.degraded];
    fields.visit(kConfiguration.barriers, [&](const Value& barriers) {
      read_entries(draft.reading, barriers, [&](const Value& barrier, const Value& units) {
        configuration.fitted[draft.barriers(barrier)] = read_fitted(draft, units);
      });
    });
    draft.plant.configurations.push_back(std::move(configuration));
  });
}

}  // namespace natech::io
