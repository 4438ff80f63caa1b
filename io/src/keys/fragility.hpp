#pragma once

#include "keys/hazard.hpp"

namespace natech::io {

inline constexpr Name kFragilityName{"fragilities"};

struct ProbitCurveKeys : Section {
  using Section::Section;
  Required<Number> k1{this, "k1", any(), "The intercept."};
  Required<Number> k2{this, "k2", Quantity{Dimension::kNumber, 0.02}, "The slope, on the natural logarithm."};
};
inline constexpr ProbitCurveKeys kProbitCurve{"probit_curve", "the probit"};

struct LognormalCurveKeys : Section {
  using Section::Section;
  Optional<Relative> median{this, "median", like_the_intensity(positive()),
                            "The intensity at which half fail."};
  Optional<Number> mu{this, "mu", any(), "The mean of ln x."};
  Required<Number> beta{this, "beta", positive(), "The standard deviation of ln x."};
  Group centre{this, Need::kExactlyOne, {&median, &mu}};
};
inline constexpr LognormalCurveKeys kLognormalCurve{"lognormal_curve", "the lognormal curve"};

struct WeibullCurveKeys : Section {
  using Section::Section;
  Required<Relative> scale{this, "scale", like_the_intensity(positive()), "The intensity at which 63% fail."};
  Required<Number> shape{this, "shape", positive(), "The exponent."};
};
inline constexpr WeibullCurveKeys kWeibullCurve{"weibull_curve", "the Weibull curve"};

enum class CurveForm { kProbit, kLognormal, kWeibull, kTable, kByFill };

struct CurveKeys : Section {
  using Section::Section;
  Optional<Inner> probit{this, "probit", {&kProbitCurve}, "P = Φ(k1 + k2 ln x − 5)."};
  Optional<Inner> lognormal{this, "lognormal", {&kLognormalCurve}, "P = Φ(ln(x / median) / beta)."};
  Optional<Inner> weibull{this, "weibull", {&kWeibullCurve}, "P = 1 − exp(−(x / scale)^shape)."};
  Optional<List<Pair<Relative, Number>>> table{
      this,
      "table",
      {{like_the_intensity(non_negative()), kProbability}, "[[0, 0], [2, 0.4], [5, 1]]", 1},
      "Pairs of intensity and probability. The curve is linear between them and flat outside."};
  Optional<Map<Inner>> by_fill{
      this,
      "by_fill",
      {{this}, 1},
      "A curve for each fill, as `{10%: …, 90%: …}`. Probabilities are linear between fills."};
  Alternatives<CurveForm> form{this,
                               Need::kExactlyOne,
                               {{CurveForm::kProbit, &probit},
                                {CurveForm::kLognormal, &lognormal},
                                {CurveForm::kWeibull, &weibull},
                                {CurveForm::kTable, &table},
                                {CurveForm::kByFill, &by_fill}}};
};
inline constexpr CurveKeys kCurve{"curve", "the fragility curve"};

struct MechanismKeys : Section {
  using Section::Section;
  Optional<KeyOf> of{
      this, "of", {&kIntensities}, "The intensity that the curves depend on. All but `nrml` need it."};
  Optional<Name> unit{
      this, "unit", {}, "The unit of the curves' bare numbers, such as `m/s2`.", "that of the intensity"};
  Optional<Map<Inner>> states{this,
                              "states",
                              {{&kCurve}, 1},
                              "Damage states, lightest first, each with the curve for that state or worse."};
  Optional<Path> nrml{this, "nrml", {}, "The path of an OpenQuake NRML 0.5 fragility model."};
  Optional<Name> id{this, "id", {}, "Which function of the NRML file to take."};
  Include forms{this, kCurve, Include::KeysOnly{}};
  Optional<Name> catalogue{this, kCatalogueKey, kFragilityName, kCatalogueMeaning};
  Group source{this, Need::kExactlyOne, kCurve.form, {&states, &nrml}};
};
inline constexpr MechanismKeys kMechanism{"mechanism", "the fragility"};

struct LossKeys : Section {
  using Section::Section;
  Optional<Name> damage_from{
      this, "damage_from", {}, "The lightest state that counts as the loss of the unit.", "the first"};
};
inline constexpr LossKeys kLoss{"loss", "the fragility"};

struct SingleFragilityKeys : Section {
  using Section::Section;
  Include mechanism{this, kMechanism};
  Include loss{this, kLoss};
};
inline constexpr SingleFragilityKeys kSingleFragility{"single_fragility", "the fragility"};

struct JointFragilityKeys : Section {
  using Section::Section;
  Required<Map<Either<Name, Inner>>> mechanisms{
      this,
      "mechanisms",
      {{kFragilityName, {&kMechanism}}, 1},
      "Independent ways to fail, by name. The unit is in the worst state that any reaches."};
  Include loss{this, kLoss};
};
inline constexpr JointFragilityKeys kJointFragility{"joint_fragility", "the fragility"};

struct NetworkFragilityKeys : Section {
  using Section::Section;
  Required<Path> network{this, "network", {}, "The path of a network that gives the probability of damage."};
  Required<Name> target{this, "target", {}, "The node whose true state is damage."};
  Optional<Map<Formula>> set{
      this,
      "set",
      {},
      "Holds constants or continuous nodes at formulas in the unit's numbers and the intensities."};
  Optional<List<Name>> shared{
      this,
      "shared",
      {{}, "[Depth, Levee]"},
      "The nodes that are one for the whole site, such as a levee. With `[]`, each unit has its own of all."};
};
inline constexpr NetworkFragilityKeys kNetworkFragility{"network_fragility", "the fragility"};

}  // namespace natech::io
