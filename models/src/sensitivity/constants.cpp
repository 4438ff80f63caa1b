#include "natech/models/sensitivity/constants.hpp"

#include <algorithm>
#include <cmath>

#include "natech/engine/parallel.hpp"
#include "natech/models/network/compile.hpp"

namespace natech::models {
namespace {

constexpr double kSlightChange = 1e-9;  // relative

/// Ends the search for a derivative.
struct NoDerivative {
  const char* reason;
};

/// Whether the answer reads the table of a limit state that is counted from samples.
bool rests_on_samples(const Variant& variant, const engine::Query& query) {
  if (!variant.physics) return false;
  std::vector<engine::NodeId> asked = query.targets;
  for (const engine::Observation& observation : query.evidence) asked.push_back(observation.node);
  const std::vector<bool> read =
      with_ancestors(intervene(variant.network, query.interventions), std::move(asked));
  return std::ranges::any_of(variant.physics->limit_states,
                             [&](const auto& entry) { return read[entry.first] && !entry.second.is_exact; });
}

/// The probability of a sensitivity as a function of the constants.
class AskedProbability {
 public:
  AskedProbability(const Variant& variant, const engine::Sensitivity& of, const KeepTables& keep_tables,
                   const engine::Settings& settings)
      : variant_(variant),
        of_(of),
        keep_tables_(keep_tables),
        exact_{.method = engine::Method::kExact, .budget = settings.budget},
        query_{.evidence = variant.query.evidence,
               .interventions = variant.query.interventions,
               .targets = {of.node},
               .slices = variant.query.slices} {
    if (variant.query.filter)
      std::erase_if(query_.evidence, [&](const engine::Observation& seen) { return seen.slice > of.slice; });
    rests_on_samples_ = rests_on_samples(variant, query_);
  }

  [[nodiscard]] Derivative derivative(const std::string& constant, double value, double at_value) const {
    try {
      Derivative found =
          differentiate([&](double other) { return with(constant, other, value); }, value, at_value);
      if (found.value && is_complement()) found.value = 0 - *found.value;
      return found;
    } catch (const NoDerivative& none) {
      return {.why_none = none.reason};
    }
  }

  /// Of a likely state this gives the probability of the others, which has the more digits.
  [[nodiscard]] double in(const engine::Network& network) const {
    const std::size_t states = network.nodes[of_.node].states.size();
    const engine::Posterior posterior = infer(network, query_, exact_);
    double sum = 0;
    for (std::size_t s = 0; s < states; ++s) {
      if ((s == of_.state) != is_complement()) sum += posterior.marginals[0][of_.slice * states + s];
    }
    return sum;
  }

 private:
  [[nodiscard]] bool is_complement() const { return of_.probability > 0.5; }

  [[nodiscard]] std::optional<double> with(const std::string& constant, double value, double declared) const {
    try {
      Variant changed = with_constants(variant_, {{constant, value}});
      if (changed.physics && !keep_tables_(changed)) {
        if (rests_on_samples_)
          throw NoDerivative{"it changes tables that are counted from samples; sweep it instead"};
        changed.physics->samples = 1;  // Only the tables of the inputs are read, and those are exact.
        (void)learn_tables(changed.network, *changed.physics);
      }
      return in(changed.network);
    } catch (const ChangedStructure&) {
      // A shorter step may leave them as they are.
      if (std::abs(value - declared) > kSlightChange * (declared == 0 ? kSlightChange : std::abs(declared)))
        return std::nullopt;
      throw NoDerivative{"the least change alters the states or the parents of a node"};
    } catch (const TooLarge&) {
      throw;
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  const Variant& variant_;
  const engine::Sensitivity& of_;
  const KeepTables& keep_tables_;
  engine::Settings exact_;
  engine::Query query_;
  bool rests_on_samples_ = false;
};

}  // namespace

std::vector<ConstantSensitivity> constant_sensitivities(const Variant& variant, const engine::Sensitivity& of,
                                                        const KeepTables& keep_tables,
                                                        const engine::Settings& settings) {
  if (variant.constants.empty()) return {};
  const engine::Stopwatch stopwatch(settings.timings, &engine::Timings::solve);
  const AskedProbability probability(variant, of, keep_tables, settings);
  const double as_declared = probability.in(variant.network);
  std::vector<ConstantSensitivity> found(variant.constants.size());
  engine::parallel_stages("Varying the constants", found.size(), [&](std::size_t c) {
    const auto& [name, value] = variant.constants[c];
    found[c] = {name, value, probability.derivative(name, value, as_declared)};
  });
  std::ranges::stable_sort(found, std::greater(), [](const ConstantSensitivity& own) {
    return own.derivative.value ? std::optional(std::abs(own.value * *own.derivative.value)) : std::nullopt;
  });
  return found;
}

}  // namespace natech::models
