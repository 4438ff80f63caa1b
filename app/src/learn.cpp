#include <algorithm>

#include "commands.hpp"
#include "given_cells.hpp"
#include "models.hpp"
#include "natech/base/text.hpp"
#include "natech/io/case_file.hpp"
#include "natech/learn/fitting.hpp"
#include "natech/report/report.hpp"

namespace natech::app {
namespace {

struct Data {
  std::shared_ptr<const Source> source;
  models::NetworkStudy study;
  learn::Cases cases;
};

Data load_data(Job& job, bool learning) {
  Data data;
  const auto source = [&] {
    return data.source ? data.source : data.source = job.reading.open(job.request.data);
  };
  io::QueryOptions options{.slices_needed = false, .tables_optional = learning};
  if (learning) {
    options.data_quantiles = [&](const io::Value& node, std::size_t bins) {
      return read_quantiles(source(), node, bins);
    };
  }
  Model model = load_model(job, options);
  if (std::holds_alternative<models::Plant>(model))
    throw InputError("this is a plant, and data need a network; make one of it with natech convert");
  data.study = std::get<models::NetworkStudy>(std::move(model));
  if (!data.study.base.network.normalised)
    throw InputError("the tables of this network are not conditional probabilities; use a Bayesian network");
  const engine::Stopwatch stopwatch(job.settings.timings, &engine::Timings::read);
  data.cases = read_cases(job.reading, source(), data.study.base.network);
  job.flush_warnings();
  return data;
}

learn::Fitting read_fitting(const Request& request) {
  using Kind = learn::Prior::Kind;
  learn::Fitting fitting;
  fitting.iterations = request.iterations.value_or(fitting.iterations);
  if (!request.prior.empty() && request.prior != "none") {
    if (request.prior != "uniform" && request.prior != "tables")
      fail(option_position("--prior", request.prior), "use none, uniform or tables");
    fitting.prior.kind = request.prior == "uniform" ? Kind::kUniform : Kind::kTables;
  }
  if (request.equivalent_sample_size.empty()) return fitting;
  const Position position = option_position("--equivalent-sample-size", request.equivalent_sample_size);
  const double size = parse_number(request.equivalent_sample_size).value_or(0);
  if (size <= 0) fail(position, "expected a number above 0");
  if (fitting.prior.kind == Kind::kNone) fail(position, "this weighs a prior; add --prior uniform or tables");
  fitting.prior.equivalent_sample_size = size;
  return fitting;
}

/// Times `work`, and gives an impossible case its place in the file.
template <class Work>
auto solve(Job& job, const Data& data, const Work& work) {
  try {
    return timed(job.settings.timings, &engine::Timings::solve, work);
  } catch (const learn::ImpossibleCase& error) {
    fail({data.source, error.line, 1}, "{}", error.what());
  }
}

void warn_unless(Job& job, bool converged, const learn::Fitting& fitting) {
  if (converged) return;
  job.warn(fmt::format("EM has not converged after {}; use more --iterations",
                       counted(fitting.iterations, "iteration")));
}

/// Gives a configuration the learned tables, except where it has its own.
void pass_on(const engine::Network& declared, const engine::Network& learned, models::Variant& variant) {
  const auto family = [](const engine::Network& network, const engine::Conditional& conditional) {
    std::vector<std::pair<std::string, std::vector<std::string>>> members;
    members.reserve(conditional.parents.size());
    for (const engine::Parent& parent : conditional.parents)
      members.emplace_back(network.parent_name(parent), network.nodes[parent.node].states);
    return members;
  };
  for (engine::Node& node : variant.network.nodes) {
    const auto base = std::find_if(
        declared.nodes.begin(), declared.nodes.end(),
        [&](const engine::Node& other) { return other.name == node.name && other.states == node.states; });
    for (engine::Conditional& conditional : node.conditionals) {
      auto* own = std::get_if<engine::ProbabilityTable>(&conditional.rule);
      if (!own) continue;
      for (std::size_t k = 0; base != declared.nodes.end() && k < base->conditionals.size(); ++k) {
        const auto* old = std::get_if<engine::ProbabilityTable>(&base->conditionals[k].rule);
        if (!old || family(declared, base->conditionals[k]) != family(variant.network, conditional)) continue;
        if (own->entries && !(old->entries && *old->entries == *own->entries)) continue;
        *own = std::get<engine::ProbabilityTable>(
            learned.nodes[base - declared.nodes.begin()].conditionals[k].rule);
      }
      if (!own->entries) {
        throw InputError(fmt::format("configuration '{}' changes node '{}' without a table; give it one",
                                     variant.name, node.name));
      }
    }
  }
}

/// The result is about the network alone, over the slices that the data have.
void drop_queries(Data& data) {
  models::Variant& base = data.study.base;
  base.query = {.targets = all_nodes(base.network), .slices = data.cases.most_slices()};
  base.pricing.reset();
  data.study.configurations.clear();
}

void deliver(Job& job, const models::NetworkStudy& study, const models::NetworkAssessment& result) {
  job.deliver({[&](const auto& provenance) { return network_json(study, result, provenance); },
               [&] { return report::network_summary(study, result); },
               [&](const auto& provenance) { return report::network_report(study, result, provenance); }});
}

/// `X=state`, or `X` for the true one of two states and for each of more.
std::vector<learn::Target> read_targets(const models::Variant& variant,
                                        const std::vector<std::string>& texts) {
  const engine::Network& network = variant.network;
  std::vector<learn::Target> targets;
  const auto add = [&](const std::string& text) {
    const io::StateReference found = io::read_state_reference(variant, "--target", text);
    const engine::Node& node = network.nodes[found.node];
    const bool sliced = network.has_slices(found.node);
    const std::string name = sliced ? fmt::format("{}({})", node.name, found.slice) : node.name;
    if (std::none_of(targets.begin(), targets.end(),
                     [&](const auto& t) { return t.name == name && t.state == found.state; }))
      targets.push_back({name, found.node, sliced ? found.slice : 0, found.state});
  };
  std::vector<std::string> names;
  names.reserve(network.nodes.size());
  for (const engine::Node& node : network.nodes) names.push_back(node.name);
  for (const std::string& text : texts) {
    auto named = std::find(names.begin(), names.end(), text);
    if (named == names.end() && text.find('=') != std::string::npos) {
      add(text);
      continue;
    }
    if (named == names.end())
      named = std::find(names.begin(), names.end(), trim(text.substr(0, text.rfind('('))));
    if (named == names.end())
      fail(option_position("--target", text), "unknown node; {}", suggestion(text, names));
    const engine::Node& node = network.nodes[named - names.begin()];
    for (std::size_t s = 0; s < node.states.size(); ++s) {
      if (node.states.size() != 2 || s == node.true_state) add(fmt::format("{}={}", text, node.states[s]));
    }
  }
  return targets;
}

/// Adds what the scores rest on, and what they must beat.
void add_context(Job& job, const Data& data, const learn::Target& target, learn::Validation& validation) {
  const engine::Network& network = data.study.base.network;
  validation.given = cell_names(network, target.given);
  count_blank_cells(network, data.cases, target, validation);
  validation.no_change =
      score_no_change(network, data.cases, target, std::max<std::size_t>(1, job.request.ahead.value_or(1)));
  if (validation.blank_targets > 0) {
    job.note(fmt::format("'{}' is blank, and so not scored, in {}", target.name,
                         counted(validation.blank_targets, "case")));
  }
  if (validation.impossible_cases > 0) {
    job.warn(
        fmt::format("the network rules out what is given in {}, where '{}' gets its prior probability; "
                    "check the zeros in the tables, or learn with --prior uniform",
                    counted(static_cast<std::size_t>(validation.impossible_cases), "case"), target.name));
  }
}

}  // namespace

void learn_tables(Job& job) {
  const learn::Fitting fitting = read_fitting(job.request);
  Data data = load_data(job, true);
  engine::Network& network = data.study.base.network;
  const engine::Network declared = network;
  const learn::Learning learning =
      solve(job, data, [&] { return fit(network, data.cases, fitting, job.settings); });
  warn_unless(job, learning.converged, fitting);
  for (models::Variant& variant : data.study.configurations) pass_on(declared, network, variant);
  write_model(job, data.study, job.request.output);
  drop_queries(data);
  models::NetworkAssessment result = assess(data.study, job.settings);
  result.learning = learning;
  deliver(job, data.study, result);
}

void validate(Job& job) {
  const Request& request = job.request;
  const learn::Fitting fitting = read_fitting(request);
  if (request.folds == 0 && (!request.prior.empty() || request.iterations))
    throw InputError("without --folds nothing is learned; add it, or leave out --prior and --iterations");
  Data data = load_data(job, request.folds > 0);
  if (request.folds > data.cases.size())
    throw InputError(
        fmt::format("{} cannot fill {} folds; use fewer", counted(data.cases.size(), "case"), request.folds));
  drop_queries(data);
  const engine::Network& network = data.study.base.network;
  std::vector<learn::Target> targets = read_targets(data.study.base, request.scored);
  for (learn::Target& target : targets) target.given = choose_given(job, network, data.cases, target);
  learn::CrossValidation pooled = solve(job, data, [&] {
    if (request.folds > 0)
      return cross_validate(network, data.cases, targets, request.folds, fitting, job.settings);
    learn::CrossValidation plain;
    for (const learn::Target& target : targets)
      plain.scores.push_back(score_cases(network, data.cases, target, job.settings));
    return plain;
  });
  warn_unless(job, pooled.converged, fitting);

  models::NetworkAssessment result;
  for (std::size_t t = 0; t < targets.size(); ++t) {
    const learn::Target& target = targets[t];
    if (pooled.scores[t].empty())
      fail({data.source}, "no case gives the state of '{}', so there is nothing to compare with",
           target.name);
    const std::string& state = network.nodes[target.node].states[target.state];
    const bool alone = std::count_if(targets.begin(), targets.end(),
                                     [&](const auto& other) { return other.name == target.name; }) == 1;
    learn::Validation& validation = result.validations.emplace_back(learn::summarise(
        alone ? target.name : fmt::format("{}={}", target.name, state), state, std::move(pooled.scores[t])));
    add_context(job, data, target, validation);
  }
  deliver(job, data.study, result);
}

}  // namespace natech::app
