#pragma once

#include <functional>

#include "natech/io/files.hpp"
#include "natech/io/json_document.hpp"
#include "natech/io/uncertainty.hpp"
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

[[nodiscard]] std::string catalogue_listing(bool json);

/// The JSON of `natech check`.
[[nodiscard]] JsonDocument check_json(std::string_view kind, const Provenance& provenance);

[[nodiscard]] JsonDocument plant_json(const models::Plant& plant, const models::Assessment& result,
                                      const Uncertainty* uncertainty, const Provenance& provenance);

[[nodiscard]] JsonDocument network_json(const models::NetworkStudy& study,
                                        const models::NetworkAssessment& result,
                                        const Provenance& provenance);

/// Draws cases and hands them on as CSV, piece by piece: a case a row, and a column for each target and
/// slice.
void write_cases(const models::Variant& variant, std::size_t samples, std::uint64_t seed,
                 const std::function<void(std::string_view)>& write);

}  // namespace natech::io
