#include <algorithm>
#include <numeric>

#include "natech/base/text.hpp"
#include "plant/barrier_tree.hpp"

namespace natech::io {
namespace {

using models::Barrier;
using models::BarrierLevel;
using models::BarrierPerformance;
using Tree = std::optional<BarrierTree>;

struct Degradation {
  BarrierLevel level;
  BarrierPerformance performance;
};

Degradation read_degraded(Reading& reading, const Barrier& barrier, const Tree& tree, const Value& value) {
  if (!value.is_map() || is_uncertain(value)) {
    const std::string word = value.is_map() ? "" : lower(value.text);
    const bool in_words = !word.empty() && word[0] >= 'a' && word[0] <= 'z';
    const double factor =
        in_words ? kDegradation.as<Choice<double>>()(value) : kDegradation.as<Number>()(value);
    return {in_words ? BarrierLevel::kLostOrKept : BarrierLevel::kFactor,
            degrade(barrier.kind, barrier.nominal, factor)};
  }
  const Fields fields(reading, value, kDegraded);
  if (value.keys.empty()) fail(value.position, "this degradation is empty; give a factor, or 0 for none");
  Degradation degraded{BarrierLevel::kGiven, barrier.nominal};
  if (fields.one_of(kDegraded.availability) == &kDegraded.failed) {
    if (!tree)
      fail(value.position,
           "'failed' names events of a fault tree; give the barrier pfd: {{fault_tree: FILE, top: NODE}}");
    degraded.level = BarrierLevel::kFaultTree;
    degraded.performance.pfd = tree->pfd(fields.at(kDegraded.failed));
  }
  degraded.performance.pfd = fields[kDegraded.pfd].value_or(degraded.performance.pfd);
  degraded.performance.effectiveness =
      fields[kDegraded.effectiveness].value_or(barrier.nominal.effectiveness);
  return degraded;
}

void read_degradation(const PlantDraft& draft, const Value& section, const Tree& tree, Barrier& barrier) {
  const std::string& hazard = draft.plant.hazard.type;
  if (!draft.file.find(kPlant.hazard))
    fail(section.position, "degradation depends on the hazard; add hazard: {{type: flood}}, or its like");
  if (!section.is_map())
    fail(section.position, "give the degradation by hazard, such as {{{}: 0.25}}", hazard);
  bool found = hazard.empty();  // then the hazard's own error stands
  read_entries(draft.reading, section, [&](const Value& key, const Value& value) {
    const bool applies = lower(key.text) == lower(hazard);
    found = found || applies;
    const Degradation degraded = read_degraded(draft.reading, barrier, tree, value);
    if (!applies) return;
    barrier.degraded = degraded.performance;
    barrier.level = degraded.level;
  });
  if (!found) {
    fail(section.position,
         "barrier '{}' has no degradation for the hazard '{}', only for {}; add '{}: 0' if the hazard spares "
         "it",
         barrier.name, hazard, enumerate(section.key_names()), hazard);
  }
}

void read_barrier(PlantDraft& draft, const Value& key, const Value& entry, Barrier& barrier) {
  const Fields fields(draft.reading, entry, kBarrier, fmt::format("barrier '{}'", barrier.name));
  barrier.kind = fields[kBarrier.kind];
  Tree tree;
  if (const Value pfd = fields.value(kBarrier.pfd); pfd.is_map() && !is_uncertain(pfd)) {
    barrier.nominal.pfd = tree.emplace(draft, pfd).pfd();
  } else {
    draft.reading.attempt([&] { barrier.nominal.pfd = kBarrier.pfd.as<Number>()(pfd); });
  }
  barrier.nominal.effectiveness = fields[kBarrier.effectiveness];
  barrier.reduces_radiation = fields[kBarrier.reduces_radiation];
  barrier.delays_failure = fields[kBarrier.delays_failure];
  barrier.cost = fields[kBarrier.cost];
  barrier.shared = fields[kBarrier.shared];
  barrier.degraded = barrier.nominal;
  if (const Value* degradation = fields.find(kBarrier.degradation))
    return read_degradation(draft, *degradation, tree, barrier);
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
  draft.plant.barriers.resize(draft.barriers.all().size());
  read_entries(draft.reading, section, [&](const Value& key, const Value& entry) {
    Barrier& barrier = draft.plant.barriers[draft.barriers(key)];
    barrier.name = key.text;
    read_barrier(draft, key, entry, barrier);
  });
}

void read_configurations(PlantDraft& draft, const Value& section) {
  read_entries(draft.reading, section, [&](const Value& key, const Value& entry) {
    models::Configuration configuration = draft.plant.without_barriers();
    configuration.name = read_name(key);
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
