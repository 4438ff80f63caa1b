#include "case_study.hpp"

#include "model_file.hpp"
#include "natech/base/text.hpp"
#include "natech/io/case_file.hpp"
#include "uncertainty_notes.hpp"

namespace natech::study {
namespace {

void note_kept_formulas(Job& job, const engine::Network& network) {
  std::vector<std::string> kept;
  for (const engine::Node& node : network.nodes) {
    if (learn::keeps_formulas(node.conditionals.front())) {
      kept.push_back(fmt::format("'{}'", node.name));
    } else if (std::ranges::any_of(node.conditionals, learn::keeps_formulas)) {
      kept.push_back(fmt::format("the start of '{}'", node.name));
    }
  }
  if (kept.empty()) return;
  job.note(
      fmt::format("the file's rule stays for {}; only a table that is small and the same in every slice is "
                  "learned, and no `when`, `value` or `noisy_max`",
                  enumerate(kept)));
}

}  // namespace

CaseStudy read_case_study(CompiledModel& model, Job& job, const std::string& path, bool learning) {
  CaseStudy data;
  const auto source = [&] { return data.source ? data.source : data.source = job.reading.open(path); };
  ReadOptions options{.slices_needed = false, .tables_optional = learning};
  if (learning) {
    options.data_quantiles = [&](const io::Value& node, std::size_t bins) {
      return read_quantiles(source(), node, bins);
    };
  }
  Spec spec = model.file().read(job, options);
  if (std::holds_alternative<LoadedPlant>(spec))
    throw InputError("this is a plant, and data need a network; make one of it with natech convert");
  data.study = std::get<models::NetworkStudy>(std::move(spec));
  if (!learning) simulate(job, data.study, job.settings);
  if (data.study.base.physics) job.settings.seed = job.settings.seed_or(data.study.base.physics->seed);
  if (!data.study.base.network.normalised)
    throw InputError("the tables of this network are not conditional probabilities; use a Bayesian network");
  const engine::Stopwatch stopwatch(job.settings.timings, &engine::Timings::read);
  data.cases = read_cases(job.reading, source(), data.study.base.network);
  if (learning) note_kept_formulas(job, data.study.base.network);
  warn_of_constants_at_means(job, data.study.base, learning ? "learning" : "validation");
  job.show_warnings();
  return data;
}

void drop_queries(CaseStudy& data) {
  models::Variant& base = data.study.base;
  base.query = {.targets = all_nodes(base.network), .slices = data.cases.most_slices()};
  base.pricing.reset();
  base.expected.clear();
  data.study.configurations.clear();
}

void warn_unless_converged(Job& job, bool converged, const learn::Fitting& fitting) {
  if (converged) return;
  job.warn(fmt::format("EM has not converged after {}; use more {}", counted(fitting.iterations, "iteration"),
                       job.names().iterations));
}

}  // namespace natech::study
