#include <numeric>

#include "model_file.hpp"
#include "natech/base/text.hpp"
#include "natech/engine/parallel.hpp"
#include "natech/engine/sampling.hpp"
#include "natech/io/case_writer.hpp"
#include "natech/models/network/compile.hpp"
#include "natech/models/uncertainty/constant_draws.hpp"
#include "natech/study/jobs.hpp"
#include "network_queries.hpp"
#include "variants.hpp"

namespace natech::study {
namespace {

constexpr std::size_t kDefaultCases = 1000;
// The cases are drawn in batches, so that few are in memory at once. Threads share the parts of a batch.
constexpr std::size_t kPartsPerBatch = 16;
constexpr std::size_t kCellsPerPart = 250'000;

using Write = std::function<void(std::string_view)>;

/// Those from number `from` on, and before number `cases`. The header comes with the first of all.
void draw_cases(const models::Variant& variant, std::size_t from, std::size_t cases, std::uint64_t seed,
                const Write& write) {
  const engine::Network network = intervene(variant.network, variant.query.interventions);
  const engine::CaseSampler sampler(network, variant.query.targets, variant.query.slices);
  const io::CaseWriter writer(variant.network, variant.query);
  const std::size_t rows_per_part = kCellsPerPart / writer.columns() + 1;
  std::vector<std::string> parts(kPartsPerBatch);
  for (std::size_t first = from; first < cases; first += parts.size() * rows_per_part) {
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
    if (first == 0) write(writer.header());  // only now, since a formula may have failed
    for (const std::string& part : parts) write(part);
  }
}

/// A block of cases for each draw of the constants, in proportion to its weight.
void draw_blocks(const models::NetworkStudy& study, std::size_t cases, std::uint64_t seed, Job& job,
                 const Write& write) {
  const models::Variant& base = study.base;
  const models::ConstantDraws draws(study, seed, cases);
  const models::Mixture mixture = draws.mixture().without_probes();
  const auto in_draw = [&](std::size_t d, const auto& work) {
    try {
      work();
    } catch (const InputError& error) {
      draws.blame(base, d, error);
    }
  };
  // A wrong draw is found before anything is written.
  engine::parallel_for(mixture.size(), [&](std::size_t d) {
    in_draw(d, [&] { (void)with_constants(base, draws.values(base, d)); });
  });
  if (mixture.size() < cases) {
    job.note(
        fmt::format("the cases come in {}, each with its own values of the uncertain constants; shuffle them "
                    "before using only a part",
                    counted(mixture.size(), "block")));
  }
  job.show_warnings();
  std::optional<SimulatedPhysics> at_means;
  if (base.physics) at_means.emplace(with_constants(base, {}).network, *base.physics);
  const auto keep_tables = [&](models::Variant& changed) { return at_means->lend_tables(changed); };
  // The ends of the blocks are rounded at random, so that each has its share of the cases on average.
  double end = engine::Random(seed, engine::Stream::kUncertainty, ~std::uint64_t{0}).uniform();
  for (std::size_t d = 0, from = 0; d < mixture.size(); ++d) {
    end += mixture.weight(d) * static_cast<double>(cases);
    const std::size_t to = d + 1 == mixture.size() ? cases : std::min(cases, static_cast<std::size_t>(end));
    if (to > from)
      in_draw(d, [&] { draw_cases(draws.variant_in(base, d, keep_tables), from, to, seed, write); });
    from = to;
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
  const std::size_t cases = job.settings.samples.value_or(kDefaultCases);
  if (study->is_uncertain()) return draw_blocks(*study, cases, job.settings.seed_or(), job, write);
  job.show_warnings();
  draw_cases(study->base, 0, cases, job.settings.seed_or(), write);
}

}  // namespace natech::study
