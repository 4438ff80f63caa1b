#include "dynamic/dynamic_inference.hpp"

#include <cmath>

#include "dynamic/summaries.hpp"
#include "dynamic/time_slices.hpp"
#include "dynamic/unrolled_inference.hpp"

namespace natech::engine {
namespace {

constexpr std::size_t kMostNodesWorthUnrolling = 100'000;
/// A slice with so many clique entries takes a few hundredths of a second.
constexpr double kLargeSliceEntries = 1e7;
/// With fewer entries, a slice's time goes into its bookkeeping, which two layers would double.
constexpr double kSmallSliceEntries = 1e4;

double slice_entries(const std::vector<SlicedPiece>& pieces) {
  double entries = 0;
  for (const SlicedPiece& piece : pieces) entries += piece.cost(0).entries;
  return entries;
}

/// Nothing if no summary joins pieces, or if it does not help to take them off.
std::optional<Posterior> infer_in_layers(const Network& network, const Query& query, const Probes& probes,
                                         const Settings& settings) try {
  const Summaries summaries(network, query, probes);
  if (!summaries.are_separable()) return {};
  return summaries.solve(settings);
} catch (const TooLarge&) {
  return {};
}

}  // namespace

double dynamic_entries(const Network& network, const Query& query, const Budget& budget) try {
  return slice_entries(plan_slices(network, query, {}, Reduction::kSum, {.budget = budget})) *
         static_cast<double>(query.slices);
} catch (const TooLarge&) {
  return HUGE_VAL;
}

Posterior infer_dynamic(const Network& network, const Query& query, const Probes& probes,
                        const Settings& settings) {
  const bool short_enough = query.slices * network.nodes.size() <= kMostNodesWorthUnrolling;
  std::vector<SlicedPiece> pieces;
  try {
    pieces = plan_slices(network, query, probes, Reduction::kSum, settings);
  } catch (const TooLarge&) {
    if (auto result = infer_in_layers(network, query, probes, settings)) return std::move(*result);
    if (!short_enough) throw;
    return infer_unrolled(network, query, probes, settings);
  }
  const double entries = slice_entries(pieces);
  if (entries > kSmallSliceEntries) {
    Settings no_dearer = settings;
    no_dearer.budget.bytes = std::min(settings.budget.bytes, entries * sizeof(double));
    if (auto result = infer_in_layers(network, query, probes, no_dearer)) return std::move(*result);
  }
  // A large interface often has states that the early slices cannot reach, which only unrolling removes.
  if (entries > kLargeSliceEntries && short_enough && !query.filter) {
    Settings no_dearer = settings;
    no_dearer.budget.bytes = std::min(settings.budget.bytes, entries * static_cast<double>(query.slices) / 4);
    try {
      return infer_unrolled(network, query, probes, no_dearer);
    } catch (const TooLarge&) {
      return infer_by_slices(network, std::move(pieces), query, probes, settings);
    }
  }
  return infer_by_slices(network, std::move(pieces), query, probes, settings);
}

}  // namespace natech::engine
