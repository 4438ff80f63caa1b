#include "model_file.hpp"

#include "natech/base/text.hpp"
#include "natech/engine/control.hpp"
#include "natech/io/exchange.hpp"
#include "natech/io/kept_files.hpp"
#include "variants.hpp"

namespace natech::study {
namespace {

/// None for YAML.
std::optional<io::ExchangeFormat> format_of(const Origin& origin) {
  return origin.document ? std::nullopt : io::exchange_format(origin.path);
}

bool describes_network(Job& job, const io::Value& root) {
  const std::vector<std::string> keys = root.key_names();
  if (root.find("nodes") || (!root.find("units") && (closest("nodes", keys) || closest("groups", keys))))
    return true;
  if (closest("units", keys)) return false;
  job.reading.check();
  throw InputError(
      "neither a plant nor a network; a plant file has 'units', and a network file has 'nodes' or 'groups'");
}

}  // namespace

struct ModelFile::Parsed {
  io::Reading reading;
  std::string mission_time;
  std::shared_ptr<const io::Value> document;  ///< of a YAML file
  /// Of any other format.
  engine::Network network;
  Position place;
  bool fault_tree = false;
};

ModelFile::ModelFile(Origin origin, Use use)
    : origin_(std::move(origin)), files_(use == Use::kOnce ? nullptr : std::make_shared<io::KeptFiles>()) {}

std::shared_ptr<const ModelFile::Parsed> ModelFile::parse(Job& job) {
  const std::lock_guard lock(mutex_);
  if (parsed_ && (!parsed_->fault_tree || parsed_->mission_time == job.options.mission_time)) {
    job.reading = parsed_->reading;
    return parsed_;
  }
  job.reading = {};
  job.reading.option_names = &job.names();
  job.reading.supplied = origin_.files;
  job.reading.on_open = origin_.on_open;
  job.reading.kept = files_;
  Parsed parsed{.mission_time = job.options.mission_time, .document = origin_.document};
  if (const auto format = format_of(origin_)) {
    const auto source = job.reading.open(path());
    parsed.place = {source};
    parsed.fault_tree = *format == io::ExchangeFormat::kXmlBif && io::is_open_psa(*source);
    parsed.network = parsed.fault_tree ? read_open_psa(job.reading, source, parsed.mission_time)
                                       : read_exchange(job.reading, source, *format);
  } else if (!parsed.document) {
    parsed.document = std::make_shared<const io::Value>(read_yaml(job.reading, path()));
  }
  parsed.reading = job.reading;
  return parsed_ = std::make_shared<const Parsed>(std::move(parsed));
}

Spec ModelFile::read_spec(Job& job, const Parsed& parsed, const ReadOptions& options) {
  const io::QueryOptions shape{.slices = job.options.query.slices,
                               .slices_needed = options.slices_needed,
                               .tables_optional = options.tables_optional,
                               .data_quantiles = options.data_quantiles};
  std::shared_ptr<const io::Value> document = parsed.document;
  if (!job.options.changes.empty()) {
    io::Value changed = *document;
    for (const std::string& change : job.options.changes)
      job.reading.attempt([&] { apply_setting(job.reading, changed, change); });
    document = std::make_shared<const io::Value>(std::move(changed));
  }
  const std::string title = std::filesystem::path(path()).stem().string();
  if (document && !describes_network(job, *document))
    return plants_.load(job, document, title, options.placing);
  models::NetworkStudy study = document ? read_network(job.reading, *document, shape)
                                        : study_of(job.reading, parsed.network, parsed.place, shape);
  study.fault_tree = parsed.fault_tree;
  if (study.base.network.name.empty()) study.base.network.name = title;
  return study;
}

Spec ModelFile::read(Job& job, const ReadOptions& options) {
  job.file = path();
  if (!job.options.changes.empty() && format_of(origin_)) {
    throw InputError(
        fmt::format("{} changes YAML files only; convert this one to YAML first", job.names().set));
  }
  const engine::Stage stage = engine::Stage::silent();
  const engine::Stopwatch stopwatch(job.settings.timings, &engine::Timings::read);
  const std::shared_ptr<const Parsed> parsed = parse(job);
  Spec spec = read_spec(job, *parsed, options);
  job.reading.kept = nullptr;  // what the job opens itself, such as its data, is read anew each time
  if (!job.options.mission_time.empty() && !parsed->fault_tree) {
    throw InputError(
        fmt::format("{} is for an Open-PSA file, and this is none; leave it out", job.names().mission_time));
  }
  return spec;
}

void add_query(Job& job, models::NetworkStudy& study) {
  for (std::size_t v = 0; v < variant_count(study); ++v) {
    models::Variant& variant = variant_of(study, v);
    io::QueryOptionReader(variant.network).read(job.reading, job.options.query, variant);
    if (variant.physics) variant.physics->interventions = variant.query.interventions;
  }
  job.reading.check();
}

void simulate(Job& job, models::NetworkStudy& study, const engine::Settings& settings) {
  const engine::Stage stage = engine::Stage::silent();
  simulate_physics(study, settings);
  if (study.base.physics) job.settings.seed = job.settings.seed_or(study.base.physics->seed);
}

}  // namespace natech::study
