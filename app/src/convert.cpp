#include <algorithm>
#include <utility>

#include "commands.hpp"
#include "models.hpp"
#include "natech/base/text.hpp"
#include "natech/io/exchange.hpp"

namespace natech::app {
namespace {

void unroll(models::Variant& variant) {
  engine::Unrolled unrolled = unroll(variant.network, variant.query.slices);
  for (engine::Observation& observation : variant.query.evidence) {
    observation.node = unrolled.ids[std::exchange(observation.slice, 0)][observation.node];
  }
  std::vector<engine::Intervention> forced;
  for (const auto& [node, state] : variant.query.interventions) {
    for (std::size_t t = 0; t < (variant.network.nodes[node].is_static ? 1 : unrolled.ids.size()); ++t)
      forced.push_back({unrolled.ids[t][node], state});
  }
  variant.query.interventions = std::move(forced);
  variant.network = std::move(unrolled.network);
  variant.pricing.reset();
}

}  // namespace

void write_model(Job& job, const models::NetworkStudy& study, const std::filesystem::path& path) {
  const auto format = io::exchange_format(path);
  const std::string extension =
      lower((lower(path.extension().string()) == ".gz" ? path.stem() : path).extension().string());
  if (!format && extension != ".yaml" && extension != ".yml") {
    throw LocatedError(
        fmt::format("{}: the extension names no format; use .yaml, .bif, .xdsl, .net, .xmlbif, .uai or .dot",
                    path.string()));
  }
  std::vector<std::string> left;
  if (!study.base.query.evidence.empty()) left.emplace_back("'evidence'");
  if (!study.configurations.empty() && job.request.configuration.empty())
    left.emplace_back("'configurations'");
  if (study.base.pricing) left.emplace_back("'resilience'");
  if (format && !left.empty())
    job.warn(fmt::format("{} holds the network alone, without {}; only YAML has a place for that",
                         path.string(), enumerate(left)));
  const std::string text =
      format ? write_exchange(job.reading, study.base.network, *format) : io::write_network(study);
  if (const std::size_t most = format ? io::limits::kFileBytes : io::limits::kYamlBytes; text.size() > most) {
    job.warn(fmt::format("{} passes the limit of {} MiB, so natech cannot read it back; keep the original",
                         path.string(), most >> 20U));
  }
  io::write_file(path, text, job.reading.files());
}

void convert(Job& job) {
  const Request& request = job.request;
  Model model = load_model(job, {.slices_needed = false});
  const auto* plant = std::get_if<models::Plant>(&model);
  if (plant && plant->configurations.size() > 1 && request.configuration.empty() &&
      io::exchange_format(request.output)) {
    throw InputError(fmt::format(
        "{} cannot hold the plant's configurations; choose one with --configuration, or write YAML",
        request.output));
  }
  models::NetworkStudy study = as_network(job, std::move(model));
  if (request.slices > 0 && study.base.network.dynamic()) {
    if (study.base.pricing)
      job.warn("an unrolled network has no time steps, so it is written without 'resilience'");
    study.base.query.slices = request.slices;
    unroll(study.base);
    for (models::Variant& variant : study.configurations) {
      variant.query.slices = request.slices;
      unroll(variant);
    }
  }
  const auto settle = [](models::Variant& variant) {
    variant.network = intervene(std::move(variant.network), std::exchange(variant.query.interventions, {}));
  };
  if (!study.base.query.interventions.empty())
    std::for_each(study.configurations.begin(), study.configurations.end(), settle);
  settle(study.base);
  write_model(job, study, request.output);
  job.deliver({[&](const auto& provenance) { return check_json("network", provenance); },
               [&] {
                 return fmt::format("Wrote {}, with {}\n", request.output,
                                    counted(study.base.network.nodes.size(), "node"));
               }});
}

}  // namespace natech::app
