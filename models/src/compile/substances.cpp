#include <algorithm>
#include <cmath>

#include "compile/compilation.hpp"

namespace natech::models {
namespace {

constexpr double kRoomTemperature = 293.15;  // K; that of vapour pressures, and of probits in ppm

/// A pool boils at the boiling point, but evaporates by the vapour pressure. Far above any weather, it does
/// not matter if the two disagree.
void check_boiling_point(const Compilation& given, const spec::Substance& written) {
  constexpr double kHottestAir = 323;  // K
  constexpr double kTolerance = 10;    // K
  for (const auto member : {&Substance::boiling_point, &Substance::vapour_pressure,
                            &Substance::heat_of_vaporisation, &Substance::molar_mass}) {
    if (!written.has(member)) return;
  }
  const Substance data = compile_substance(given, written);
  const double slope = data.heat_of_vaporisation * data.molar_mass / kGasConstant;
  const double implied = 1 / (1 / kRoomTemperature + std::log(data.vapour_pressure / kAtmosphere) / slope);
  if (implied <= 0 || std::min(implied, data.boiling_point) > kHottestAir ||
      std::abs(implied - data.boiling_point) < kTolerance)
    return;
  given.messages.warn(
      written.name.position,
      fmt::format("the 'vapour_pressure' of {}, which is for 20 °C, reaches 1 atm at {:.0f} K, but "
                  "its 'boiling_point' is {:.0f} K; correct one of them",
                  written.name.text, implied, data.boiling_point));
}

}  // namespace

Substance compile_substance(const Compilation& given, const spec::Substance& written) {
  Substance substance;
  for (const spec::Substance::Property& property : written.properties) {
    if (property.number) substance.*property.member = given(*property.number) * property.to_si;
  }
  if (!written.toxic) return substance;
  ToxicProbit& probit =
      substance.toxic = {given(written.toxic->a), given(written.toxic->b), given(written.toxic->n)};
  if (written.toxic->in_ppm)
    probit.a -= probit.b * probit.n * std::log(gas_density(substance.molar_mass, kRoomTemperature));
  return substance;
}

std::vector<std::string> substance_names(const spec::Plant& plant) {
  std::vector<std::string> names;
  names.reserve(plant.substances.size());
  for (const auto& entry : plant.substances) names.push_back(entry.first);
  return names;
}

void warn_of_doubtful_substances(const Compilation& given) {
  for (const auto& entry : given.spec.substances) check_boiling_point(given, entry.second);
}

}  // namespace natech::models
