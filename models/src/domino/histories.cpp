#include <algorithm>

#include "domino/history_models.hpp"
#include "domino/lane_kernels.hpp"
#include "natech/models/domino/rare_causes.hpp"
#include "rounding.hpp"

namespace natech::models {

void LossChange::add(Lanes lanes, double share, std::size_t step, std::size_t steps) {
  const double part = share * (step == 0 || step == steps ? 0.5 : 1) / static_cast<double>(steps);
  for_each_lane(lanes, [&](std::size_t lane) {
    mean[lane] += part;
    if (step == steps) final[lane] += share;
  });
}

std::unique_ptr<Histories> Histories::of(const Scenario& scenario) {
  return scenario.study.model == EscalationModel::kStepwise ? stepwise_histories(scenario)
                                                            : continuous_histories(scenario);
}

Histories::Histories(const Scenario& scenario)
    : damaged(scenario.units.size()),
      primary(scenario.units.size()),
      scenario_(scenario),
      burning_(scenario.units.size() * (scenario.study.steps + 1)),
      resistance_(scenario.units.size() * kLanes),
      works_(scenario.units.size() * scenario.barriers.size()),
      total_value_(scenario.total_value()) {
  for (std::size_t u = 0; u < scenario.units.size(); ++u) fitted.push_back(scenario.fitted(u));
}

void Histories::draw(std::uint64_t seed, engine::Stream stream, std::uint64_t block, RareCauses& rare) {
  constexpr std::uint32_t kWholePlant = ~std::uint32_t{0};
  const std::vector<Scenario::Fitting>& barriers = scenario_.barriers;
  alignas(kLanes) std::array<lanes::Words, 4> words;
  const auto word = [&](std::size_t subject, std::size_t index) -> const lanes::Words& {
    if (index % 4 == 0) {
      engine::draw_words(seed, block, static_cast<std::uint32_t>(subject),
                         static_cast<std::uint32_t>(stream) | static_cast<std::uint32_t>(index << 8U), words);
    }
    return words[index % 4];
  };
  const auto happens = [](const Chance& chance, const lanes::Words& own, std::span<const TailDraw> tails) {
    Lanes found = lanes::happens(own, chance.yes);
    for (const TailDraw& tail : tails)
      found = (found & ~(Lanes{1} << tail.lane)) | static_cast<Lanes>(tail.below(chance)) << tail.lane;
    return found;
  };
  rare.start(seed, stream, block);
  std::vector<Lanes> shared(barriers.size());
  for (std::size_t b = 0; b < barriers.size(); ++b) {
    const lanes::Words& own = word(kWholePlant, b);
    shared[b] = happens(barriers[b].works, own, rare.tails(damaged.size(), kBarriers + b, own));
  }
  for (std::size_t u = 0; u < damaged.size(); ++u) {
    const Scenario::Target& unit = scenario_.units[u];
    const auto decide = [&](std::size_t index, const Chance& chance) {
      const lanes::Words& own = word(u, index);
      return happens(chance, own, rare.tails(u, index, own));
    };
    primary[u] = decide(kPrimary, unit.primary);
    lanes::to_exponentials(word(u, kResistance), &resistance_[u * kLanes]);
    for (const auto& [lane, upper, distance] : rare.tails(u, kResistance, words[kResistance]))
      resistance_[u * kLanes + lane] =
          static_cast<float>(upper ? -std::log1p(-distance) : -std::log(distance));
    for (std::size_t b = 0; b < barriers.size(); ++b) {
      const Lanes own = decide(kBarriers + b, barriers[b].works);
      works(u, b) = barriers[b].shared ? shared[b] : own;
    }
    damaged[u] = primary[u];
    if (const double unlit = unit.damaged_unlit(); unlit > 0)
      damaged[u] |= decide(kBarriers + barriers.size(), Chance::of(unlit));
  }
}

void Histories::draw_extremes(Lanes worst) {
  const auto harm = [&](const Chance& chance) {
    return chance.no == 0 ? kAllLanes : chance.yes > 0 ? worst : 0;
  };
  std::ranges::fill(resistance_, kMostResistance);
  for (std::size_t u = 0; u < damaged.size(); ++u) {
    primary[u] = harm(scenario_.units[u].primary);
    damaged[u] = harm(scenario_.units[u].damaged);
    for_each_lane(worst, [&](std::size_t lane) { resistance_[u * kLanes + lane] = kLeastResistance; });
    for (std::size_t b = 0; b < scenario_.barriers.size(); ++b)
      works(u, b) = ~harm({scenario_.barriers[b].works.no, scenario_.barriers[b].works.yes});
  }
  for (const FireObservation& seen : scenario_.study.evidence) {
    if (!seen.burning && seen.time >= scenario_.study.horizon() * (1 - kRounding))
      std::fill_n(&resistance_[seen.unit * kLanes], kLanes, kMostResistance);
  }
}

Lanes Histories::agreeing() const {
  Lanes agree = kAllLanes;
  for (const FireObservation& seen : scenario_.study.evidence)
    agree &= burning_at(seen.time, seen.unit) ^ (seen.burning ? 0 : kAllLanes);
  return agree;
}

void Histories::price(LossChange& change, std::size_t step, std::size_t unit, Lanes before, Lanes now) const {
  const Scenario::Target& target = scenario_.units[unit];
  const std::size_t steps = scenario_.study.steps;
  for (const auto& [differing, sign] : {std::pair(now & ~before, 1.0), {before & ~now, -1.0}}) {
    change.add(differing & damaged[unit], sign * target.inventory_value / total_value_, step, steps);
    change.add(differing & ~damaged[unit], sign * (target.value + target.inventory_value) / total_value_,
               step, steps);
  }
}

std::vector<std::vector<RadiationPath>> outgoing_paths(const Scenario& scenario) {
  std::vector<std::vector<RadiationPath>> paths(scenario.units.size());
  for (const Scenario::Target& unit : scenario.units) {
    for (const RadiationPath& path : unit.incoming) paths[path.fire].push_back(path);
  }
  return paths;
}

}  // namespace natech::models
