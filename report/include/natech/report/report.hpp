#pragma once

#include "natech/io/explanation.hpp"
#include "natech/io/optimum.hpp"

/// Results for people. A summary is text for the terminal. A report is report.html, with its plots as SVG and
/// its tables as CSV. Where one leaves something out, it says which of the options in `names` shows it.
namespace natech::report {

[[nodiscard]] std::string plant_summary(const models::PlantResult& result, const engine::OptionNames& names);
[[nodiscard]] std::vector<io::OutputFile> plant_report(const models::PlantResult& result,
                                                       const io::Provenance& provenance);

[[nodiscard]] std::string network_summary(const models::NetworkStudy& study,
                                          const models::NetworkAssessment& result,
                                          const engine::OptionNames& names);
[[nodiscard]] std::vector<io::OutputFile> network_report(const models::NetworkStudy& study,
                                                         const models::NetworkAssessment& result,
                                                         const io::Provenance& provenance,
                                                         const engine::OptionNames& names);

[[nodiscard]] std::string explanation_summary(const io::Explanation& explanation,
                                              const engine::OptionNames& names);

[[nodiscard]] std::string optimum_summary(const io::OptimumOutput& output, const engine::OptionNames& names);
[[nodiscard]] std::vector<io::OutputFile> optimum_report(const io::OptimumOutput& output,
                                                         const io::Provenance& provenance);

}  // namespace natech::report
