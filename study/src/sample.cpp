#include <numeric>

#include "model_file.hpp"
#include "natech/engine/parallel.hpp"
#include "natech/engine/sampling.hpp"
#include "natech/io/case_writer.hpp"
#include "natech/study/jobs.hpp"
#include "network_queries.hpp"
#include "variants.hpp"

namespace natech::study {
namespace {

constexpr std::size_t kDefaultCases = 1000;
// The cases are drawn in batches, so that few are in memory at once. Threads share the parts of a batch.
constexpr std::size_t kPartsPerBatch = 16;
constexpr std::size_t kCellsPerPart = 250'000;

void draw_cases(const models::Variant& variant, std::size_t cases, std::uint64_t seed,
                const std::function<void(std::string_view)>& write) {
  const engine::Network network = intervene(variant.network, variant.query.interventions);
  const engine::CaseSampler sampler(network, variant.query.targets, variant.query.slices);
  const io::CaseWriter writer(variant.network, variant.query);
  write(writer.header());
  const std::size_t rows_per_part = kCellsPerPart / writer.columns() + 1;
  std::vector<std::string> parts(kPartsPerBatch);
  for (std::size_t first = 0; first < cases; first += parts.size() * rows_per_part) {
    engine::parallel_for(parts.size(), [&](std::size_t part) {
      engine::CaseBatch batch;
      std::vector<std::uint64_t> rows;
      std::string text;
      const std::size_t start = first + part * rows_per_part;
      const std::size_t end = std::min(cases, start + rows_per_part);
      for (std::size_t row = start; row < end; row += batch.size) {
        rows.resize(std::min(sampler.batch_size(), end - row));
        std::iota(rows.begin(), rows.end(), row);
        sampler.draw(seed, rows, batch);
        writer.append_rows(batch, text);
      }
      parts[part] = std::move(text);
    });
    for (const std::string& part : parts) write(part);
  }
}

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
  job.show_warnings();
  draw_cases(study->base, job.settings.samples.value_or(kDefaultCases), job.settings.seed_or(), write);
}

}  // namespace natech::study
