#include "model_file.hpp"
#include "natech/io/results.hpp"
#include "natech/study/jobs.hpp"
#include "network_queries.hpp"
#include "variants.hpp"

namespace natech::study {
namespace {

constexpr std::size_t kDefaultCases = 1000;

}  // namespace

void sample(CompiledModel& model, Job& job, const std::function<void(std::string_view)>& write) {
  Spec spec = model.file().read(job);
  auto* study = std::get_if<models::NetworkStudy>(&spec);
  if (!study) refuse_plant();
  add_query(job, *study);
  engine::Settings of_physics = job.settings;
  of_physics.samples.reset();  // here it counts the cases
  simulate(job, *study, of_physics);
  keep_only(*study, job.options.configuration);
  if (!study->base.query.evidence.empty()) job.note("cases are drawn without the file's evidence");
  job.on_read();
  io::write_cases(study->base, job.settings.samples.value_or(kDefaultCases), job.settings.seed_or(), write);
}

}  // namespace natech::study
