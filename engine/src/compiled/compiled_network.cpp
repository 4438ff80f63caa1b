#include "natech/engine/compiled_network.hpp"

#include <algorithm>
#include <utility>

#include "compile.hpp"
#include "compiled/prediction.hpp"
#include "compiled/query_cache.hpp"
#include "expectations.hpp"

namespace natech::engine {
namespace {

/// A longer dynamic network is solved slice by slice, which compiles only its first slices anyway.
constexpr std::size_t kMostUnrolledNodes = 5000;

/// Whether node and state numbers mean the same in both, also after unrolling.
bool same_nodes(const Network& a, const Network& b) {
  return a.dynamic() == b.dynamic() && std::ranges::equal(a.nodes, b.nodes, [](const Node& x, const Node& y) {
           return x.states.size() == y.states.size() && x.is_static == y.is_static;
         });
}

}  // namespace

struct CompiledNetwork::State {
  Network network;
  bool dynamic = network.dynamic();
  QueryCache queries;
  std::size_t slices = 1;            ///< of the queries in the cache
  std::optional<Unrolled> unrolled;  ///< for that many slices

  std::optional<Posterior> answer(const Query& query, const Settings& settings) {
    const auto selects_tables = [&](const Intervention& forced) {
      return forced.distribution.empty() &&
             (forced.throughout() || (dynamic && !network.nodes[forced.node].is_static));
    };
    if (settings.method == Method::kSample || query.mpe ||
        !std::ranges::all_of(query.interventions, selects_tables)) {
      return {};
    }
    if (query.expectations.empty()) return marginals(query, settings);
    try {
      const ExactMeans means(network, query);
      std::optional<Posterior> result;
      if (means.probes().empty()) result = marginals(means.query(), settings);
      if (result) means.finish(*result, settings.budget);
      return result;
    } catch (const TooLarge&) {
      return {};
    }
  }

  std::optional<Posterior> marginals(const Query& query, const Settings& settings) {
    if (std::exchange(slices, query.slices) != query.slices) {
      queries.clear();
      unrolled.reset();
    }
    const FreshQuery fresh{network, query, settings.budget};
    if (!dynamic && slices == 1) return queries.answer(network, query, fresh, settings.timings);
    if (query.filter || !network.normalised || slices * network.nodes.size() > kMostUnrolledNodes) return {};
    if (!unrolled) unrolled = unroll(network, slices);
    auto result =
        queries.answer(unrolled->network, unrolled_query(network, *unrolled, query), fresh, settings.timings);
    if (result) result->marginals = joined_slices(network, query, slices, result->marginals);
    return result;
  }
};

CompiledNetwork::CompiledNetwork(Network network)
    : state_(std::make_unique<State>(State{std::move(network)})) {}
CompiledNetwork::CompiledNetwork(CompiledNetwork&&) noexcept = default;
CompiledNetwork& CompiledNetwork::operator=(CompiledNetwork&&) noexcept = default;
CompiledNetwork::~CompiledNetwork() = default;

const Network& CompiledNetwork::network() const {
  return state_->network;
}

void CompiledNetwork::update(Network network) {
  if (!same_nodes(network, state_->network)) state_->queries.clear();
  state_->queries.outdate();
  state_->unrolled.reset();
  state_->dynamic = network.dynamic();
  state_->network = std::move(network);
}

Posterior CompiledNetwork::infer(const Query& query, const Settings& settings) {
  // Whatever a kept tree cannot answer, errors included, takes the usual way.
  std::optional<Posterior> kept = state_->answer(query, settings);
  return kept ? std::move(*kept) : engine::infer(network(), query, settings);
}

std::vector<double> CompiledNetwork::predict(NodeInSlice target, const ObservedRows& cases, const Query& base,
                                             const Settings& settings) {
  return within_memory([&] { return predict_rows(network(), target, cases, base, settings); });
}

}  // namespace natech::engine
