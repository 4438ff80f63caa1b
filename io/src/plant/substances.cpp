#include "plant/substances.hpp"

#include "plant/catalogue.hpp"

namespace natech::io {
namespace {

using models::Substance;

struct Property {
  const Key* key;
  double Substance::*member;
  double to_si = 1;
};

constexpr std::array kProperties =
    std::to_array<Property>({{&kSubstance.molar_mass, &Substance::molar_mass, 1e-3},
                             {&kSubstance.density, &Substance::density},
                             {&kSubstance.boiling_point, &Substance::boiling_point},
                             {&kSubstance.heat_capacity, &Substance::heat_capacity, 1e3},
                             {&kSubstance.heat_of_vaporisation, &Substance::heat_of_vaporisation, 1e3},
                             {&kSubstance.vapour_pressure, &Substance::vapour_pressure},
                             {&kSubstance.heat_of_combustion, &Substance::heat_of_combustion, 1e6},
                             {&kSubstance.burning_rate, &Substance::burning_rate},
                             {&kSubstance.extinction, &Substance::extinction},
                             {&kSubstance.radiative_fraction, &Substance::radiative_fraction},
                             {&kSubstance.smoke, &Substance::smoke},
                             {&kSubstance.lower_flammable_limit, &Substance::lower_flammable_limit}});

/// For mg/m³. One for ppm is converted at 20 °C.
models::ToxicProbit read_toxic(Reading& reading, const Value& value, double molar_mass) {
  const Fields fields(reading, value, kToxicProbit);
  models::ToxicProbit probit{fields.get(kToxicProbit.a), fields.get(kToxicProbit.b),
                             fields.get(kToxicProbit.n)};
  if (fields.get(kToxicProbit.unit) == Concentration::kMilligramsPerCubicMetre) return probit;
  if (molar_mass == 0) fail(value.position, "a probit in ppm needs the substance's 'molar_mass'; add it");
  probit.a -= probit.b * probit.n * std::log(models::gas_density(molar_mass, 293.15));
  return probit;
}

/// A pool boils at the boiling point, but evaporates by the vapour pressure. Far above any weather, it does
/// not matter if the two disagree.
void check_boiling_point(Reading& reading, const NamedSubstance& substance, const Position& position) {
  constexpr double kHottestAir = 323;  // K
  constexpr double kTolerance = 10;    // K
  for (const Key* key : Keys{&kSubstance.boiling_point, &kSubstance.vapour_pressure,
                             &kSubstance.heat_of_vaporisation, &kSubstance.molar_mass})
    if (!substance.given.contains(key)) return;
  const Substance& data = substance.data;
  const double slope = data.heat_of_vaporisation * data.molar_mass / models::kGasConstant;
  const double implied = 1 / (1 / 293.15 + std::log(data.vapour_pressure / models::kAtmosphere) / slope);
  if (implied <= 0 || std::min(implied, data.boiling_point) > kHottestAir ||
      std::abs(implied - data.boiling_point) < kTolerance)
    return;
  reading.warn(position,
               fmt::format("the 'vapour_pressure' of {}, which is for 20 °C, reaches 1 atm at {:.0f} K, but "
                           "its 'boiling_point' is {:.0f} K; correct one of them",
                           substance.name, implied, data.boiling_point));
}

NamedSubstance read_substance(Reading& reading, const std::string& name, const Value& entry) {
  const Fields fields(reading, entry, kSubstance, fmt::format("substance '{}'", name));
  NamedSubstance substance{name};
  for (const Property& property : kProperties) {
    if (!fields.find(*property.key) && property.key->presence != Key::Presence::kDefaulted) continue;
    reading.attempt([&] {
      substance.data.*property.member =
          (*property.key->number())(fields.value(*property.key)) * property.to_si;
      substance.given.insert(property.key);
    });
  }
  fields.visit(kSubstance.toxic, [&](const Value& value) {
    substance.data.toxic = read_toxic(reading, value, substance.data.molar_mass);
    substance.given.insert(&kSubstance.toxic);
  });
  return substance;
}

}  // namespace

std::map<std::string, NamedSubstance> read_substances(Reading& reading, const Value* section) {
  std::map<std::string, NamedSubstance> substances;
  for (const Value* entries : {catalogue().find(kSubstanceName.catalogue), section}) {
    if (!entries) continue;
    reading.attempt([&] {
      read_entries(reading, *entries, [&](const Value& name, const Value& entry) {
        substances[name.text] = read_substance(reading, name.text, from_catalogue(kSubstanceName, entry));
        check_boiling_point(reading, substances[name.text], name.position);
      });
    });
  }
  return substances;
}

}  // namespace natech::io
