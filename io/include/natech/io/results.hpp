#pragma once

#include "natech/io/files.hpp"
#include "natech/io/json_document.hpp"
#include "natech/models/plant_result.hpp"
#include "natech/models/resilience/network_study.hpp"

namespace natech::io {

[[nodiscard]] std::string_view version();

/// What a result records about the run that made it.
struct Provenance {
  std::string file;
  std::vector<std::string> warnings;
  const engine::Timings* timings = nullptr;
  std::uint64_t seed = 1;
  std::string input_hash;
};

[[nodiscard]] std::string catalogue_listing(bool json, const engine::OptionNames& names);

/// The JSON of `natech check`.
[[nodiscard]] JsonDocument check_json(std::string_view kind, const Provenance& provenance);

/// The figures that the JSON gives percentiles of, named by its keys. The plant must outlive the listing.
[[nodiscard]] models::FigureListing list_figures(const models::Plant& plant,
                                                 const models::Assessment& at_means);

[[nodiscard]] JsonDocument plant_json(const models::PlantResult& result, const Provenance& provenance);
[[nodiscard]] JsonDocument network_json(const models::NetworkStudy& study,
                                        const models::NetworkAssessment& result,
                                        const Provenance& provenance);

}  // namespace natech::io
