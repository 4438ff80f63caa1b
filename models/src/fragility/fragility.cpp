#include "natech/models/fragility/fragility.hpp"

#include <algorithm>

namespace natech::models {
namespace {

Chance at(const FragilityCurve::Lognormal& curve, double x) {
  return x > 0 ? normal_chance(std::log(x / curve.median) / curve.beta) : Chance{};
}

Chance at(const FragilityCurve::Weibull& curve, double x) {
  const double power = std::pow(x / curve.scale, curve.shape);
  return {-std::expm1(-power), std::exp(-power)};
}

Chance at(const FragilityCurve::Table& points, double x) {
  const auto above =
      std::partition_point(points.begin(), points.end(), [&](const auto& point) { return point[0] <= x; });
  if (above == points.begin() || above == points.end())
    return Chance::of(above == points.end() ? points.back()[1] : points.front()[1]);
  const auto [low_x, low_probability] = *(above - 1);
  const auto [high_x, high_probability] = *above;
  return Chance::of(std::lerp(low_probability, high_probability, (x - low_x) / (high_x - low_x)));
}

Chance at(const FragilityCurve::Blend& parts, double x) {
  Chance sum{0, 0};
  for (const auto& [weight, curve] : parts) {
    const Chance part = curve(x);
    sum = {sum.yes + weight * part.yes, sum.no + weight * part.no};
  }
  return sum;
}

}  // namespace

Chance FragilityCurve::operator()(double intensity) const {
  const double x = std::clamp(intensity, least, most);
  return intensity <= harmless ? Chance{} : std::visit([x](const auto& curve) { return at(curve, x); }, form);
}

void FragilityCurve::add_landmarks(std::vector<double>& intensities) const {
  intensities.insert(intensities.end(), {least, most, harmless});
  // The flanks count too. Otherwise the whole rise of a steep curve could fall between two quadrature nodes.
  constexpr double kFlank = 6;  // spreads from the centre
  const auto around = [&](double centre, double spread) {
    for (const double z : {-kFlank, 0.0, kFlank}) intensities.push_back(centre * std::exp(z * spread));
  };
  if (const auto* lognormal = std::get_if<Lognormal>(&form)) around(lognormal->median, lognormal->beta);
  if (const auto* weibull = std::get_if<Weibull>(&form)) around(weibull->scale, 1 / weibull->shape);
  if (const auto* table = std::get_if<Table>(&form)) {
    for (const auto& point : *table) intensities.push_back(point[0]);
  }
  if (const auto* blend = std::get_if<Blend>(&form)) {
    for (const auto& part : *blend) part.second.add_landmarks(intensities);
  }
}

Chance Mechanism::reaches(std::size_t state, double intensity) const {
  Chance largest;
  for (const auto& [own_state, curve] : curves) {
    const Chance chance = own_state >= state ? curve(intensity) : Chance{};
    if (chance.yes > largest.yes || chance.no < largest.no) largest = chance;
  }
  return largest;
}

}  // namespace natech::models
