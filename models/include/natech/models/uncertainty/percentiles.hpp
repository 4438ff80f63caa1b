#pragma once

#include "natech/models/uncertainty/propagation.hpp"

namespace natech::models {

/// The name of a figure or of a list of figures, such as {"damage", "units", "T1", "probability"}.
using FigurePath = std::vector<std::string>;

/// Says which figures a result has, and reads them from any result of the same plant.
struct FigureListing {
  struct Entry {
    FigurePath path;
    std::size_t figures = 0;
  };
  std::vector<Entry> entries;
  /// The figures of all entries, one after another. It may be called from any thread.
  std::function<std::vector<double>(const Assessment&)> read;
};

struct Percentiles {
  double p5 = 0;
  double p50 = 0;
  double p95 = 0;
};

/// Of the figures of one resilience curve. Each draw has its own baseline.
struct CurveSpread {
  std::vector<Percentiles> performance;
  Percentiles mean_performance;
  std::vector<Percentiles> resilience;
  Percentiles area;
  Percentiles lowest_performance;
  Percentiles time_of_lowest;
};

/// How a plant's results spread when its uncertain numbers are drawn.
struct Uncertainty {
  std::size_t inputs = 0;
  std::size_t draws = 0;    ///< behind the percentiles
  bool drawn = false;       ///< whether the means come from draws too, and not from a sum over all cases
  bool integrated = false;  ///< whether an intensity of the hazard is integrated
  Assessment at_means;      ///< with every number at its mean
  std::map<FigurePath, std::vector<Percentiles>> percentiles;

  /// Of a single figure. They are 0 if the result at the means lacks it.
  [[nodiscard]] Percentiles of(const FigurePath& path) const {
    const auto found = percentiles.find(path);
    return found == percentiles.end() ? Percentiles{} : found->second.front();
  }
};

/// Of `figure(part)`, over the parts that have a weight.
[[nodiscard]] Percentiles percentiles_of(const Mixture& mixture,
                                         const std::function<double(std::size_t)>& figure);

/// Throws if the figures of so many draws would not fit the memory.
void require_room_for_draws(std::size_t figures, std::size_t draws);

/// The percentiles of every listed figure over the draws of `spread`.
[[nodiscard]] Uncertainty summarise_spread(const UncertainPlant& plant, Spread spread,
                                           const FigureListing& listing);

}  // namespace natech::models
