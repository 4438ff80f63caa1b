#include "output/radiation.hpp"

#include "natech/base/text.hpp"
#include "output/json.hpp"
#include "output/table.hpp"

namespace natech::io {

std::string radiation_csv(const models::Plant& plant) {
  const std::size_t count = plant.units.size();
  std::vector<double> matrix(count * count);
  for (const models::RadiationPath& path : plant.radiation)
    matrix[path.fire * count + path.receiver] = path.flux;
  // The corner must not be taken for a receiver.
  const bool taken = std::any_of(plant.units.begin(), plant.units.end(),
                                 [](const models::Unit& unit) { return lower(unit.name) == "fire"; });
  std::string text = taken ? "" : "fire";
  for (const models::Unit& unit : plant.units) text += "," + csv_field(unit.name);
  for (std::size_t fire = 0; fire < count; ++fire) {
    text += "\n" + csv_field(plant.units[fire].name);
    for (std::size_t receiver = 0; receiver < count; ++receiver) {
      text += ',';
      if (const double flux = matrix[fire * count + receiver]; flux > 0) text += exact_text(flux);
    }
  }
  text += '\n';
  return text;
}

Json radiation_json(const models::Plant& plant) {
  const models::ComputedRadiation& computed = *plant.computed_radiation;
  Json json{{"method", "computed"},
            {"paths", plant.radiation.size()},
            {"cutoff", computed.cutoff},
            {"dropped_paths", computed.dropped_paths},
            {"largest_dropped", computed.largest_dropped}};
  if (computed.dropped_paths > 0) json["most_affected"] = plant.units[computed.most_affected].name;
  return json;
}

}  // namespace natech::io
