#pragma once

#include "keys/types.hpp"

namespace natech::io {

/// Metres east and north, or the two ends of a range of them.
struct Coordinates : Numbers<Number> {
  constexpr Coordinates() : Numbers{Quantity{Dimension::kLength, -1e8, 1e8}, 2} {}
};

struct AirKeys : Section {
  using Section::Section;
  Defaulted<Number> temperature{this, "temperature", Quantity{Dimension::kTemperature, 200, 340},
                                "The temperature of the air.", "15 °C"};
  Defaulted<Number> humidity{this, "humidity", kProbability, "The relative humidity.", "70%"};
};
inline constexpr AirKeys kAir{"air", "the air"};

/// In degrees clockwise from north.
inline constexpr Choice<double> kCompass{{0, "N"},   {22.5, "NNE"},  {45, "NE"},  {67.5, "ENE"},
                                         {90, "E"},  {112.5, "ESE"}, {135, "SE"}, {157.5, "SSE"},
                                         {180, "S"}, {202.5, "SSW"}, {225, "SW"}, {247.5, "WSW"},
                                         {270, "W"}, {292.5, "WNW"}, {315, "NW"}, {337.5, "NNW"}};

struct WindKeys : Section {
  using Section::Section;
  Required<Number> speed{this, "speed", Quantity{Dimension::kSpeed, 0, 60}, "The speed at a height of 10 m."};
  Optional<Either<Number, Choice<double>>> from{
      this,
      "from",
      {{{Dimension::kNumber, 0, 360}, "degrees"}, kCompass},
      "Where it comes from, clockwise from north. It is needed unless the speed is 0."};
  Include air{this, kAir};
};
inline constexpr WindKeys kWind{"wind", "the wind"};

struct WeatherKeys : Section {
  using Section::Section;
  Defaulted<Number> share{this, "share", kProbability, "The share of the time. All shares sum to 1.", "1"};
  Required<Choice<char>> stability{this,
                                   "stability",
                                   {{'A', "A"}, {'B', "B"}, {'C', "C"}, {'D', "D"}, {'E', "E"}, {'F', "F"}},
                                   "The Pasquill class, from A (unstable) to F (stable)."};
  Required<Number> wind_speed{this, "wind_speed", Quantity{Dimension::kSpeed, 0.1, 60},
                              "The speed of the wind at a height of 10 m."};
  Include air{this, kAir};
  Defaulted<Choice<bool>> terrain{this,
                                  "terrain",
                                  {{false, "rural"}, {true, "urban"}},
                                  "The ground, for the widths of a passive plume.",
                                  "rural"};
};
inline constexpr WeatherKeys kWeather{"weather", "a weather"};

}  // namespace natech::io
