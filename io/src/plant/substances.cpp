#include "plant/catalogue.hpp"
#include "plant/sections.hpp"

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

spec::Substance read_substance(PlantDraft& draft, const Value& name, const Value& entry) {
  ParameterReader& numbers = draft.numbers;
  const Fields fields(draft.reading, entry, kSubstance, fmt::format("substance '{}'", name.text));
  spec::Substance substance{{name.text, name.position}};
  for (const Property& known : kProperties) {
    const Key& key = *known.key;
    auto& number =
        substance.properties
            .emplace_back(spec::Substance::Property{std::string(key.name), known.member, known.to_si})
            .number;
    if (key.presence == Key::Presence::kDefaulted && !fields.find(key))
      number = numbers.constant((*key.number())(fields.value(key)));
    fields.visit(key, [&](const Value& value) { number = numbers.read(value, *key.number()); });
  }
  fields.visit(kSubstance.toxic, [&](const Value& value) {
    const Fields probit(draft.reading, value, kToxicProbit);
    substance.toxic = {numbers.get(probit, kToxicProbit.a), numbers.get(probit, kToxicProbit.b),
                       numbers.get(probit, kToxicProbit.n),
                       probit.get(kToxicProbit.unit) == Concentration::kPartsPerMillion};
    if (substance.toxic->in_ppm && !fields.find(kSubstance.molar_mass))
      fail(value.position, "a probit in ppm needs the substance's 'molar_mass'; add it");
  });
  return substance;
}

}  // namespace

void read_substances(PlantDraft& draft) {
  const auto read_section = [&](const Value& section) {
    read_entries(draft.reading, section, [&](const Value& name, const Value& entry) {
      draft.plant.substances[name.text] = read_substance(draft, name, from_catalogue(kSubstanceName, entry));
    });
  };
  read_section(*catalogue().find(kSubstanceName.catalogue));
  draft.file.visit(kPlant.substances, read_section);
}

}  // namespace natech::io
