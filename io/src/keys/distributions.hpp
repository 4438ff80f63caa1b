#pragma once

#include "keys/types.hpp"
#include "natech/learn/distribution.hpp"

namespace natech::io {

/// A parameter in the unit of the number that has the distribution.
constexpr Relative like_the_number(const Quantity& range) {
  return {range, "the number's"};
}

struct NormalKeys : Section {
  using Section::Section;
  Required<Relative> mean{this, "mean", like_the_number(any()), "The mean."};
  Required<Relative> sd{this, "sd", like_the_number(spread(Dimension::kNumber)), "The standard deviation."};
};
inline constexpr NormalKeys kNormal{"normal", "the distribution"};

struct LognormalKeys : Section {
  using Section::Section;
  Optional<Relative> median{this, "median", like_the_number(positive()), "The median."};
  Optional<Relative> mean{this, "mean", like_the_number(positive()), "The mean."};
  Optional<Number> beta{this, "beta", Quantity{Dimension::kNumber, 0, 20, true},
                        "The standard deviation of the logarithm."};
  Optional<Relative> p5{this, "p5", like_the_number(positive()),
                        "The 5th percentile. With `p95`, it stands for `beta`."};
  Optional<Relative> p95{this, "p95", like_the_number(positive()),
                         "The 95th percentile. With `p5`, it stands for `beta`."};
  Group centre{this, Need::kExactlyOne, {&median, &mean}};
  Group upper_width{this, Need::kAtMostOne, {&beta, &p95}};
  Group width{this, Need::kExactlyOne, {&beta, &p5}};
};
inline constexpr LognormalKeys kLognormal{"lognormal", "the distribution"};

struct WeibullKeys : Section {
  using Section::Section;
  Required<Relative> scale{this, "scale", like_the_number(positive()), "The value below which 63% lie."};
  Required<Number> shape{this, "shape", Quantity{Dimension::kNumber, 0.01}, "The exponent."};
};
inline constexpr WeibullKeys kWeibull{"weibull", "the distribution"};

struct GumbelKeys : Section {
  using Section::Section;
  Required<Relative> location{this, "location", like_the_number(any()), "The mode."};
  Required<Relative> scale{this, "scale", like_the_number(spread(Dimension::kNumber)), "The scale."};
};
inline constexpr GumbelKeys kGumbel{"gumbel", "the distribution"};

struct DistributionKeys : Section {
  using Section::Section;
  using Kind = learn::Distribution::Kind;
  Optional<Numbers<Relative>> uniform{this, "uniform", {like_the_number(any()), 2}, "Even over [low, high]."};
  Optional<Numbers<Relative>> triangular{
      this, "triangular", {like_the_number(any()), 3}, "Triangular over [min, mode, max]."};
  Optional<Inner> normal{this, "normal", {&kNormal}, "Normal, by mean and standard deviation."};
  Optional<Inner> lognormal{this, "lognormal", {&kLognormal}, "Lognormal, by its centre and its width."};
  Optional<Inner> weibull{this, "weibull", {&kWeibull}, "Weibull, by scale and shape."};
  Optional<Inner> gumbel{this, "gumbel", {&kGumbel}, "Gumbel of maxima, by location and scale."};
  Optional<Map<Number>> discrete{this,
                                 "discrete",
                                 {kProbability, 1},
                                 "A few values, each with its probability, as `{10%: 0.3, 90%: 0.7}`."};
  Alternatives<Kind> kind{this,
                          Need::kExactlyOne,
                          {{Kind::kUniform, &uniform},
                           {Kind::kTriangular, &triangular},
                           {Kind::kNormal, &normal},
                           {Kind::kLognormal, &lognormal},
                           {Kind::kWeibull, &weibull},
                           {Kind::kGumbel, &gumbel},
                           {Kind::kDiscrete, &discrete}}};
};
inline constexpr DistributionKeys kDistribution{"distribution", "a distribution"};

struct UncertainKeys : Section {
  using Section::Section;
  Required<Inner> distribution{this,
                               "distribution",
                               {&kDistribution},
                               "Makes this number of a plant, or this constant of a network, uncertain. "
                               "Results are means over its values."};
};
inline constexpr UncertainKeys kUncertain{"uncertain", "an uncertain number"};

struct UncertaintyKeys : Section {
  using Section::Section;
  Required<Count> samples{
      this, "samples", {20, 1'000'000, true}, "The number of draws. Each is a whole run."};
};
inline constexpr UncertaintyKeys kUncertainty{"uncertainty", "uncertainty"};

}  // namespace natech::io
