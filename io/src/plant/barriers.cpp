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
  if (!value.is_map() || value.find("distribution")) {
    const std::string word = value.is_map() ? "" : lower(value.text);
    const bool in_words = !word.empty() && word[0] >= 'a' && word[0] <= 'z';
    const double factor =
        in_words ? static_cast<double>(read_choice(value, {"kept", "lost"})) : kProbability(value);
    return {in_words ? BarrierLevel::kLostOrKept : BarrierLevel::kFactor,
            degrade(barrier.kind, barrier.nominal, factor)};
  }
  const Fields fields(reading, value, "a degradation", {"pfd", "effectiveness", "failed"});
  if (value.keys.empty()) fail(value.position, "this degradation is empty; give a factor, or 0 for none");
  Degradation degraded{BarrierLevel::kGiven, barrier.nominal};
  if (fields.one_of({"pfd", "failed"}, false) == "failed") {
    if (!tree)
      fail(value.position,
           "'failed' names events of a fault tree; give the barrier pfd: {{fault_tree: FILE, top: NODE}}");
    degraded.level = BarrierLevel::kFaultTree;
    degraded.performance.pfd = tree->pfd(fields.at("failed"));
  }
  fields.optional("pfd", degraded.performance.pfd, kProbability);
  fields.optional("effectiveness", degraded.performance.effectiveness, kProbability);
  return degraded;
}

void read_degradation(const PlantDraft& draft, const Value& section, const Tree& tree, Barrier& barrier) {
  const std::string& hazard = draft.plant.hazard.type;
  if (!draft.file.find("hazard"))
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
  const Fields fields(draft.reading, entry, fmt::format("barrier '{}'", barrier.name),
                      {"kind", "pfd", "effectiveness", "degradation", "reduces_radiation", "delays_failure",
                       "cost", "shared"});
  fields.required("kind", barrier.kind, [](const Value& value) {
    return static_cast<models::BarrierKind>(read_choice(value, {"active", "passive"}));
  });
  Tree tree;
  if (const Value* pfd = fields.find("pfd"); pfd && pfd->is_map() && !pfd->find("distribution")) {
    barrier.nominal.pfd = tree.emplace(draft, *pfd).pfd();
  } else {
    fields.optional("pfd", barrier.nominal.pfd, kProbability);
  }
  fields.optional("effectiveness", barrier.nominal.effectiveness, kProbability);
  fields.optional("reduces_radiation", barrier.reduces_radiation, kProbability);
  fields.optional("delays_failure", barrier.delays_failure, non_negative(Dimension::kTime));
  fields.optional("cost", barrier.cost, non_negative());
  fields.optional("shared", barrier.shared, read_flag);
  barrier.degraded = barrier.nominal;
  if (const Value* degradation = fields.find("degradation"))
    return read_degradation(draft, *degradation, tree, barrier);
  draft.reading.warn(key.position,
                     fmt::format("barrier '{}' has no degradation, so it keeps its nominal values in the "
                                 "event; add 'degradation' to say what the hazard does to it",
                                 barrier.name));
}

std::vector<std::size_t> read_fitted(const PlantDraft& draft, const Value& value) {
  std::vector<std::size_t> units;
  if (value.is_text() && lower(value.text) == "all") {
    units.resize(draft.units.all().size());
    std::iota(units.begin(), units.end(), 0);
    return units;
  }
  std::vector<bool> listed(draft.units.all().size());
  for (const Value& name : read_list(value, "[T1, T2], or the word all")) {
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
    const Fields fields(draft.reading, entry, fmt::format("configuration '{}'", key.text),
                        {"barriers", "degraded"});
    fields.optional("degraded", configuration.degraded, read_flag);
    fields.visit("barriers", [&](const Value& barriers) {
      read_entries(draft.reading, barriers, [&](const Value& barrier, const Value& units) {
        configuration.fitted[draft.barriers(barrier)] = read_fitted(draft, units);
      });
    });
    draft.plant.configurations.push_back(std::move(configuration));
  });
}

}  // namespace natech::io
