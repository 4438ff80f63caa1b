#include "natech/engine/inference.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dynamic/dynamic_inference.hpp"
#include "exact_inference.hpp"
#include "expectations.hpp"
#include "fault_tree/gate_inference.hpp"
#include "natech/engine/sampling.hpp"
#include "static_inference.hpp"

namespace natech::engine {
namespace {

using Evidence = std::vector<Observation>;

/// A part of `suspects` that is impossible together with `held`, and has nothing to spare. All of them
/// together are impossible (QuickXplain, Junker 2004).
template <class Possible>
Evidence narrow(const Evidence& held, bool held_grew, const Evidence& suspects, const Possible& possible) {
  if (held_grew && !possible(held)) return {};
  if (suspects.size() <= 1) return suspects;
  const auto joined = [](Evidence a, const Evidence& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
  };
  const Evidence first(suspects.begin(), suspects.begin() + suspects.size() / 2);
  const Evidence of_second =
      narrow(joined(held, first), true, {suspects.begin() + first.size(), suspects.end()}, possible);
  return joined(narrow(joined(held, of_second), !of_second.empty(), first, possible), of_second);
}

[[noreturn]] void blame(const Network& network, const Query& query, const Settings& settings) {
  const Evidence clash = narrow({}, true, query.evidence, [&](const Evidence& evidence) {
    try {
      return std::isfinite(
          infer_exactly(network, {.evidence = evidence, .slices = query.slices}, settings).log_evidence);
    } catch (const TooLarge&) {
      return true;  // unknown, so the other observations stay among the suspects
    }
  });
  if (clash.empty())
    throw ImpossibleEvidence("the factors give every combination of states the weight 0; check the tables");
  std::string names;
  for (std::size_t i = 0; i < clash.size(); ++i)
    names += (i == 0 ? "" : i + 1 == clash.size() ? " and " : ", ") + clash[i].label;
  throw ImpossibleEvidence(
      fmt::format("impossible evidence: {} {}{}; remove or change {}, or the zeros in the tables", names,
                  clash.size() == 1 ? "has probability 0" : "cannot hold together",
                  query.interventions.empty() ? "" : " under the interventions",
                  clash.size() == 1 ? "it" : "one of them"));
}

Posterior infer_or_sample(const Network& network, const Query& query, const Settings& settings) {
  std::string reason;
  if (settings.method != Method::kSample) {
    try {
      Posterior result = infer_exactly(network, query, settings);
      if (!std::isfinite(result.log_evidence)) blame(network, query, settings);
      return result;
    } catch (const TooLarge& error) {
      if (settings.method == Method::kExact || query.mpe || !network.normalised) throw;
      reason = error.what();
    }
  }
  const OptionNames& names = settings.names();
  if (query.mpe) {
    throw InputError(
        fmt::format("the most probable explanation cannot be sampled; leave out {}", names.method_sample));
  }
  Posterior result = weigh_likelihood(network, query, settings);
  if (!std::isfinite(result.log_evidence)) {
    try {
      if (!std::isfinite(
              infer_exactly(network, {.evidence = query.evidence, .slices = query.slices}, settings)
                  .log_evidence)) {
        blame(network, query, settings);
      }
    } catch (const TooLarge&) {
      throw InputError(
          fmt::format("no sample agreed with the evidence, which is impossible or very rare; use more {}",
                      names.samples));
    }
    throw InputError(
        fmt::format("no sample agreed with the evidence, which is possible but very rare; use more {}, or {}",
                    names.samples, names.method_exact));
  }
  result.sampling->reason = reason;
  return result;
}

Posterior infer_marginals(const Network& network, const Query& query, const Probes& probes,
                          const Settings& settings) {
  if (query.slices > 1 || network.dynamic()) return infer_dynamic(network, query, probes, settings);
  return probes.empty() ? infer_static_or_gates(network, query, settings)
                        : infer_static(network, query, probes, settings);
}

/// Each probe ties its nodes together. Where all of them at once tie too many, they are solved one at a time,
/// each with its share of the budget.
Posterior infer_probes(const Network& network, const Query& query, const Probes& probes,
                       const Settings& settings) try {
  return infer_marginals(network, query, probes, settings);
} catch (const TooLarge& together) {
  if (probes.empty()) throw;
  Posterior result = infer_marginals(network, query, {}, settings);
  if (!std::isfinite(result.log_evidence)) return result;
  Settings share = settings;
  share.budget.bytes /= static_cast<double>(probes.size());
  const Query alone{.evidence = query.evidence, .slices = query.slices, .filter = query.filter};
  try {
    for (const Probe& probe : probes)
      result.marginals.push_back(
          std::move(infer_marginals(network, alone, {probe}, share).marginals.front()));
  } catch (const TooLarge&) {
    throw TooLarge(together.what());
  }
  return result;
}

}  // namespace

Posterior infer_exactly(const Network& network, const Query& query, const Settings& settings) {
  return within_memory([&] {
    if (query.expectations.empty()) return infer_marginals(network, query, {}, settings);
    const ExactMeans means(network, query);
    Posterior result = infer_probes(network, means.query(), means.probes(), settings);
    if (std::isfinite(result.log_evidence)) means.finish(result, settings.budget);
    return result;
  });
}

double scale_likelihoods(std::vector<Observation>& evidence) {
  double log_scale = 0;
  for (Observation& observation : evidence) {
    const double top = std::max(1.0, std::ranges::max(observation.likelihood));
    for (double& likelihood : observation.likelihood) likelihood /= top;
    log_scale += std::log(top);
  }
  return log_scale;
}

Posterior infer(const Network& network, const Query& query, const Settings& settings) {
  double results = 0;
  for (const NodeId target : query.targets)
    results += static_cast<double>(network.nodes[target].states.size() * query.slices);
  if (results > kMostProbabilities)
    throw InputError(fmt::format(
        "{:.2g} probabilities pass the limit of 5e7; name targets, or use fewer slices", results));

  Query scaled = query;
  const double log_scale = scale_likelihoods(scaled.evidence);
  std::optional<Network> changed;
  if (!query.interventions.empty()) changed = intervene(network, query.interventions);
  Posterior result = infer_or_sample(changed ? *changed : network, scaled, settings);
  result.log_evidence = query.evidence.empty() && network.normalised ? 0 : result.log_evidence + log_scale;
  if (result.mpe) result.mpe->log_probability += log_scale;
  return result;
}

}  // namespace natech::engine
