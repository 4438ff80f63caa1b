#pragma once

#include "keys/site.hpp"

namespace natech::io {

struct GridKeys : Section {
  using Section::Section;
  Required<Coordinates> x{this, "x", {}, "The range to the east, as [from, to]."};
  Required<Coordinates> y{this, "y", {}, "The range to the north, as [from, to]."};
  Required<Number> cell{this, "cell", positive(Dimension::kLength), "The side of a cell."};
};
inline constexpr GridKeys kGrid{"grid", "the grid"};

struct PlaceKeys : Section {
  using Section::Section;
  Required<Coordinates> at{this, "at", {}, "The position [x, y]."};
  Required<Number> people{this, "people", Quantity{Dimension::kNumber, 0, 1e9}, "The number of people."};
  Optional<Anything> name{this, "name", {}, "A label for readers of the file."};
};
inline constexpr PlaceKeys kPlace{"place", "a place"};

struct PeriodKeys : Section {
  using Section::Section;
  Required<Number> share{this, "share", kProbability, "The share of the time. All shares sum to 1."};
  Required<Number> presence{this, "presence", kProbability, "The share of the people who are there then."};
  Optional<Anything> name{this, "name", {}, "A label for readers of the file."};
};
inline constexpr PeriodKeys kPeriod{"period", "a period"};

struct PopulationKeys : Section {
  using Section::Section;
  Optional<List<Inner>> places{
      this, "places", {{&kPlace}, "[{at: [200, 0], people: 40}]"}, "Groups of people, each at one position."};
  Optional<Number> density{this, "density",
                           with_unit(Quantity{Dimension::kPeopleDensity, 0, 10},
                                     "a density needs its unit; write it like 50 /ha or 5000 /km2"),
                           "People who are spread over `risk.grid`, such as `50 /ha`."};
  Optional<Path> grid{this, "grid", {}, "The path of a CSV table with the columns `x`, `y` and `people`."};
  Defaulted<Number> presence{this, "presence", kProbability,
                             "The share of the people who are there at any time.", "1"};
  Optional<List<Inner>> periods{this,
                                "periods",
                                {{&kPeriod}, "[{share: 0.4, presence: 1}, {share: 0.6, presence: 0.2}]", 1},
                                "Parts of the time, such as day and night."};
  Group people{this, Need::kAtLeastOne, {&places, &density, &grid}};
  Group time{this, Need::kAtMostOne, {&presence, &periods}};
};
inline constexpr PopulationKeys kPopulation{"population", "the population"};

struct CriterionKeys : Section {
  using Section::Section;
  Required<Number> frequency{this, "frequency", positive(Dimension::kRate), "The frequency at one death."};
  Required<Number> slope{this, "slope", non_negative(), "The exponent of the number of deaths."};
};
inline constexpr CriterionKeys kCriterion{"criterion", "the criterion"};

struct RiskKeys : Section {
  using Section::Section;
  Optional<Map<Coordinates>> points{this, "points", {}, "Where to give individual risk: [x, y] by name."};
  Optional<Inner> grid{this, "grid", {&kGrid}, "The map of individual risk."};
  Optional<Inner> population{this, "population", {&kPopulation}, "The people at risk, for societal risk."};
  Defaulted<Number> aversion{this, "aversion", Quantity{Dimension::kNumber, 0, 10, true},
                             "The exponent of the number of deaths in the expectation value.", "2"};
  Optional<Inner> criterion{
      this, "criterion", {&kCriterion}, "The line F = frequency / N^slope, for the F/N plot."};
  Optional<Map<Inner>> weather{
      this, "weather", {{&kWeather}, 1}, "Classes of weather, by name.", "class D at 5 m/s"};
  Optional<List<Number>> wind_rose{
      this,
      "wind_rose",
      {kProbability, "[0.4, 0.1, 0.3, 0.2]", 1},
      "The share of each equal sector that the wind comes from, clockwise from north.",
      "uniform"};
  Optional<Count> wind_directions{this,
                                  "wind_directions",
                                  {1, 3600, true},
                                  "The least number of wind directions.",
                                  "36 to 720, by the narrowest plume"};
  Defaulted<Flag> domino{this,
                         "domino",
                         {},
                         "Whether the fires that spread count too. It needs `resilience` and `radiation`.",
                         "false"};
};
inline constexpr RiskKeys kRisk{"risk", "risk"};

}  // namespace natech::io
