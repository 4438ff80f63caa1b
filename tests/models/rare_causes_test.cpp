#include <algorithm>
#include <functional>

#include "coverage.hpp"
#include "models/random_plant.hpp"
#include "natech/models/domino/fire_spread.hpp"
#include "natech/models/domino/ignition_times.hpp"
#include "natech/models/domino/outcomes.hpp"
#include "natech/models/domino/rankings.hpp"

namespace natech::models {
namespace {

using test::Coverage;
using test::Dice;

Scenario first_scenario(const Plant& plant) {
  std::vector<Chance> damage;
  damage.reserve(plant.units.size());
  for (const Unit& unit : plant.units) damage.push_back(Chance::of(unit.damage));
  return make_scenario(plant, damage, plant.configurations[0]);
}

/// A row of tanks that heat their neighbours. The first is damaged half of the time.
Plant tank_row(std::size_t count) {
  Plant plant;
  for (std::size_t u = 0; u < count; ++u) {
    Unit& unit = plant.units.emplace_back(Unit{.name = "T" + std::to_string(u), .value = 1});
    unit.type = VesselType::kAtmospheric;
    unit.volume = 10'000;
    unit.damage = u == 0 ? 0.5 : 0;
    if (u > 0) plant.radiation.insert(plant.radiation.end(), {{u - 1, u, 22}, {u, u - 1, 22}});
  }
  plant.resilience = {10, 5, 1, 1};
  plant.configurations = {{.name = "fitted"}};
  return plant;
}

void fit_barrier(Plant& plant, Barrier barrier, std::vector<std::size_t> units) {
  barrier.degraded = barrier.nominal;
  plant.barriers.push_back(std::move(barrier));
  plant.configurations[0].fitted.push_back(std::move(units));
}

void add_final_loss(const Scenario& scenario, double exact, const FireSpread& fire, Coverage& coverage) {
  coverage.add(exact, fire.loss(scenario).back(), fire.standard_error.back(), fire.effective_histories < 100);
}

/// In each plant an event of probability p carries about half of the loss, or of the evidence.
TEST(RareCauses, IntervalsCoverALossThatARareCauseCarries) {
  const std::vector<std::pair<std::string, std::function<void(Plant&, double)>>> causes{
      {"damage",
       [](Plant& plant, double p) {
         std::erase_if(plant.radiation, [](const RadiationPath& path) { return path.receiver == 2; });
         plant.units[2].damage = p;
       }},
      {"ignition", [](Plant& plant, double p) { plant.resilience->ignition = p; }},
      {"barrier",
       [](Plant& plant, double p) { fit_barrier(plant, {.nominal = {p}, .reduces_radiation = 0.6}, {2}); }},
      {"shared barrier",
       [](Plant& plant, double p) {
         fit_barrier(plant, {.nominal = {p}, .reduces_radiation = 0.6, .shared = true}, {1, 2});
       }},
      {"two barriers",
       [](Plant& plant, double p) {
         fit_barrier(plant, {.nominal = {std::sqrt(p) / 4}, .reduces_radiation = 0.6}, {1, 2});
       }},
      {"escalation",
       [](Plant& plant, double p) {  // about p in each step
         fit_barrier(plant, {.delays_failure = 50 * std::pow(1e-3 / p, 0.12)}, {2});
       }},
      {"evidence of fire",
       [](Plant& plant, double p) {
         fit_barrier(plant, {.nominal = {p}, .reduces_radiation = 0.6}, {1});
         plant.units[2] = plant.units[1];
         plant.units[2].damage = p / 2;
         plant.units[2].value = 1;
         plant.resilience->evidence = {{1, 30, true}};
       }},
      {"evidence of safety",
       [](Plant& plant, double p) {
         plant.units[0].damage = 1 - p;
         plant.units[2].value = 1;
         plant.radiation[0].flux = 25 * std::pow(1e-3 / p, 0.06);
         plant.resilience->evidence = {{1, 50, false}};
       }},
  };
  for (const auto& [name, add_cause] : causes) {
    Coverage coverage;
    for (unsigned seed = test::first_seed(); seed < test::first_seed() + 200; ++seed) {
      Dice dice(seed);
      const double p = test::rare_probability(dice);
      Plant plant = tank_row(3);
      plant.units[2].value = 2 / p;
      add_cause(plant, p);
      const Scenario scenario = first_scenario(plant);
      add_final_loss(
          scenario, solve_ignition_times(scenario, {}).loss(scenario).back(),
          sample_fire(scenario, {.seed = seed, .effort = scenario.study.evidence.empty() ? 0.1 : 0.02}),
          coverage);
    }
    coverage.expect_honest(name, 0.05);
  }
}

TEST(RareCauses, IntervalsCoverTheLossOfRandomPlants) {
  for (const bool observed : {false, true}) {
    Coverage coverage;
    for (unsigned seed = test::first_seed(); seed < test::first_seed() + 400; ++seed) {
      Dice dice(seed);
      Plant plant = test::random_plant(dice, 6);
      for (Unit& unit : plant.units) {
        if (dice.chance(0.3)) continue;
        unit.damage = dice.chance(0.3) ? 0 : test::rare_probability(dice);
        unit.value *= std::pow(10, dice.real(0, 8));
      }
      if (dice.chance(0.2)) plant.resilience->ignition = test::rare_probability(dice);
      for (Barrier& barrier : plant.barriers) {
        barrier.nominal = barrier.degraded = {test::rare_probability(dice)};
        barrier.reduces_radiation *= 1.4;
        barrier.delays_failure *= dice.real(1, 8);
      }
      for (auto& units : plant.configurations[0].fitted) {
        for (std::size_t u = 0; u < plant.units.size(); ++u) {
          if (dice.chance(0.5) && std::ranges::count(units, u) == 0) units.push_back(u);
        }
      }
      ResilienceStudy& study = *plant.resilience;
      for (int i = 0; observed && i < 2; ++i) {
        study.evidence.push_back(
            {dice.between(0, plant.units.size() - 1),
             study.step * static_cast<double>(dice.between(study.steps / 2, study.steps)), i == 0});
      }
      const Scenario scenario = first_scenario(plant);
      double exact = 0;
      try {
        exact = solve_ignition_times(scenario, {}).loss(scenario).back();
      } catch (const ImpossibleEvidence&) {
        continue;
      }
      try {
        add_final_loss(scenario, exact,
                       sample_fire(scenario, {.samples = observed ? 40'000 : 20'000, .seed = seed}),
                       coverage);
      } catch (const ImpossibleEvidence&) {  // it refuses, and asks for more samples
        coverage.add(exact, 0, 1, true);
      }
    }
    coverage.expect_honest(observed ? "random plants with evidence" : "random plants", 0.1);
  }
}

TEST(RareCauses, ALateResponseIsDrawnInTheContinuousModel) {
  Coverage coverage;
  for (unsigned seed = test::first_seed(); seed < test::first_seed() + 200; ++seed) {
    Dice dice(seed);
    Plant plant = tank_row(2);
    plant.resilience = {100, 3, 0, 1};
    plant.resilience->model = EscalationModel::kContinuous;
    plant.resilience->response = {learn::Distribution::Kind::kLognormal, {10, 0.5}};
    const double delay = dice.real(40, 160);
    fit_barrier(plant, {.delays_failure = delay}, {1});
    const double minutes = Vessel{VesselType::kAtmospheric, 10'000}.time_to_failure(22) + delay;
    const double late = normal_cdf(-std::log(minutes / 10) / 0.5);
    plant.units[1].value = 1 / late;
    const Scenario scenario = first_scenario(plant);
    add_final_loss(scenario, 0.5 * (1 + 1) / (1 + 1 / late),
                   sample_fire(scenario, {.samples = 4000, .seed = seed}), coverage);
  }
  coverage.expect_honest("late response", 0.05);
}

TEST(RareCauses, TheFormulaForManySourcesKeepsARareIgnition) {
  Plant plant = tank_row(10);
  plant.radiation.clear();
  for (std::size_t u = 0; u < 9; ++u) {
    plant.units[u].damage = 1;
    plant.radiation.push_back({u, 9, 2});
  }
  fit_barrier(plant, {.delays_failure = 250}, {9});
  const double exact = 4 * escalation(Vessel{VesselType::kAtmospheric, 10'000}.time_to_failure(18) + 250).yes;
  ASSERT_LT(exact, 1e-8);
  EXPECT_NEAR(sample_fire(first_scenario(plant), {.samples = 1'000'000}).burning[9].back(), exact,
              0.05 * exact);
}

TEST(RareCauses, RankingsAndOutcomesSeeThem) {
  Plant plant = tank_row(2);
  fit_barrier(plant, {.nominal = {1e-6}, .reduces_radiation = 0.6}, {1});
  const Scenario scenario = first_scenario(plant);
  const FireSpread exact = solve_ignition_times(scenario, {});
  const FireSpread fire = sample_fire(scenario, {.samples = 50'000});
  const Figure spread = rank(scenario, fire, {}).spreading.front().second;
  EXPECT_NEAR(spread.value, exact.burning[1].back() / 2, 4 * spread.error);
  EXPECT_LT(spread.error, 0.05 * spread.value);
  const auto levels = sample_outcomes(scenario, fire, {}).magnitude;
  EXPECT_NEAR(levels[4].value, exact.burning[1].back(), 4 * levels[4].error);
  EXPECT_LT(levels[4].error, 0.05 * levels[4].value);
  for (const std::size_t impossible : {1, 3, 5}) EXPECT_EQ(levels[impossible].error, 0);
}

TEST(RareCauses, AFireThatWasNeverDrawnHasABound) {
  Plant plant = tank_row(9);
  plant.resilience->steps = 8;  // the last tank is too far away
  fit_barrier(plant, {.nominal = {1e-4}, .reduces_radiation = 0.6}, {1, 2, 3, 4, 5, 6, 7, 8});
  plant.units[7].value = 1e6;
  const Scenario scenario = first_scenario(plant);
  const FireSpread fire = sample_fire(scenario, {.samples = 1000});
  ASSERT_FALSE(fire.undrawn.empty());
  EXPECT_EQ(fire.undrawn.front(), 7);
  EXPECT_EQ(std::ranges::count(fire.undrawn, 8), 0);
  EXPECT_NEAR(fire.undrawn_bound, 4.0 / 1000, 2e-3);
  EXPECT_GT(fire.standard_error.back(), 0.99 * fire.undrawn_bound / 2);
}

TEST(RareCauses, ACertainLossHasNoError) {
  Plant plant = tank_row(2);
  plant.units[0].damage = 1;
  fit_barrier(plant, {.reduces_radiation = 0.6}, {1});
  const FireSpread fire = sample_fire(first_scenario(plant), {.samples = 1000});
  EXPECT_EQ(std::ranges::max(fire.standard_error), 0);
  EXPECT_EQ(fire.undrawn_bound, 0);
}

}  // namespace
}  // namespace natech::models
