#include "natech/models/domino/history_means.hpp"

#include <algorithm>
#include <numeric>

#include "natech/engine/cluster.hpp"
#include "natech/engine/control.hpp"
#include "natech/engine/reduce.hpp"
#include "natech/engine/sampling_error.hpp"

namespace natech::models {
namespace {

/// Fewer blocks than this are not worth a message to a cluster.
constexpr std::uint64_t kFewestBlocksForCluster = 64;

/// Each part has sums of its own to clear and to merge, so it should have many blocks. But there must be
/// enough parts to keep many threads or workers busy.
std::uint64_t parts_for(std::uint64_t blocks) {
  constexpr std::uint64_t kUsualBlocksInPart = 16;
  constexpr std::uint64_t kFewestParts = 64;
  constexpr std::uint64_t kMostParts = 256;
  return std::min(blocks, std::clamp(blocks / kUsualBlocksInPart, kFewestParts, kMostParts));
}

HistorySums zero_sums(HistoryMeans::Sizes sizes) {
  return {std::vector<double>(sizes.plain), std::vector<engine::WeightedMoments>(sizes.moments)};
}

/// Visits the numbers in the order in which they travel between processes.
template <class Visit>
void for_each_number(HistorySums& sums, const Visit& visit) {
  const auto visit_moments = [&](engine::Moments& moments) {
    visit(moments.sum);
    visit(moments.squares);
  };
  for (double& sum : sums.plain) visit(sum);
  for (engine::WeightedMoments& moments : sums.moments) {
    visit_moments(moments.products);
    visit(moments.cross);
  }
  visit_moments(sums.weights);
  visit_moments(sums.weights_with_fire);
}

std::vector<double> flattened(HistorySums sums) {
  std::vector<double> numbers;
  for_each_number(sums, [&](double number) { numbers.push_back(number); });
  return numbers;
}

void add_weights(WeightedHistories& block, HistorySums& sums) {
  const std::vector<Lanes>& primary = block.histories().primary;
  const Lanes with_fire = std::reduce(primary.begin(), primary.end(), Lanes{0}, std::bit_or<>());
  for_each_lane(with_fire, [&](std::size_t lane) { sums.weights_with_fire.add(block.weight(lane)); });
  for_each_lane(block.kept(), [&](std::size_t lane) { sums.weights.add(block.weight(lane)); });
}

}  // namespace

void HistorySums::merge(const HistorySums& other) {
  engine::merge_each(plain, other.plain);
  engine::merge_each(moments, other.moments);
  weights.merge(other.weights);
  weights_with_fire.merge(other.weights_with_fire);
}

HistoryMeans::HistoryMeans(const Scenario& scenario, Sizes sizes, Tally tally)
    : prototype_(scenario), sizes_(sizes), tally_(std::move(tally)), sums_(zero_sums(sizes)) {}

void HistoryMeans::extend(std::size_t histories, std::string_view task, const engine::Settings& settings,
                          engine::Stream stream) {
  if (histories_ == 0) prototype_.adapt(settings, stream);
  const std::uint64_t first = histories_ / kLanes;
  const std::uint64_t blocks = (histories + kLanes - 1) / kLanes - first;
  const std::uint64_t parts = parts_for(blocks);
  auto sum_part = [&, own = std::optional<WeightedHistories>(), tally = tally_](std::uint64_t part) mutable {
    if (!own) own.emplace(prototype_);
    HistorySums sums = zero_sums(sizes_);
    const std::uint64_t end = first + blocks * (part + 1) / parts;
    for (std::uint64_t block = first + blocks * part / parts; block < end; ++block) {
      engine::checkpoint();
      const std::size_t left = histories - block * kLanes;
      own->run(settings.seed_or(), stream, block, left < kLanes ? (Lanes{1} << left) - 1 : kAllLanes);
      if (own->kept() == 0) continue;
      add_weights(*own, sums);
      tally(*own, sums);
    }
    return sums;
  };
  if (settings.cluster && blocks >= kFewestBlocksForCluster) {
    std::vector<double> numbers = flattened(sums_);
    settings.cluster->reduce(
        parts, [&](std::uint64_t part) { return flattened(sum_part(part)); }, numbers);
    auto next = numbers.begin();
    for_each_number(sums_, [&](double& number) { number = *next++; });
  } else {
    engine::reduce_in_order({task, parts}, std::move(sum_part),
                            [&](const HistorySums& part) { sums_.merge(part); });
  }
  histories_ = histories;
}

double HistoryMeans::log_evidence() const {
  return prototype_.log_scale() + std::log(sums_.weights.sum / static_cast<double>(histories_));
}

Figure HistoryMeans::estimate(std::size_t figure) const {
  const engine::WeightedMoments& moments = sums_.moments[figure];
  return {moments.mean(sums_.weights), moments.standard_error(sums_.weights)};
}

Figure HistoryMeans::estimate(std::size_t figure, double range) const {
  // A figure that never varies has the relative deviation √kLeastScatter = 1e-6. This is a little more.
  constexpr double kLeastRealDeviation = 1.1e-6;
  const Figure plain = estimate(figure);
  const bool varied = plain.error * std::sqrt(effective()) > kLeastRealDeviation * std::abs(plain.value);
  if (varied) return plain;
  return {plain.value, range > 0 ? std::max(plain.error, range * undrawn_bound() / 2) : 0};
}

double HistoryMeans::undrawn_bound() const {
  // This is the bound among the histories with a fire, times the probability of a fire.
  const engine::Moments& among =
      sums_.weights_with_fire.squares > 0 ? sums_.weights_with_fire : sums_.weights;
  return std::min(1.0, engine::kUndrawnHits * among.squares / among.sum / sums_.weights.sum);
}

}  // namespace natech::models
