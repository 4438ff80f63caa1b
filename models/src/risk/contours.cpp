#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"
#include "natech/models/risk/risk.hpp"

namespace natech::models {
namespace {

/// The lines along which `values` equals `level`, by marching squares on their logarithms.
std::vector<std::vector<Point>> contour_lines(const Grid& grid, const std::vector<double>& values,
                                              double level) {
  // A side joins two neighbouring cell centres: first the one at or above the level, then the one below.
  using Side = std::pair<std::size_t, std::size_t>;
  std::map<Side, Side> next;
  for (std::size_t row = 0; row + 1 < grid.rows; ++row) {
    for (std::size_t cell = row * grid.columns; cell + 1 < (row + 1) * grid.columns; ++cell) {
      const std::array corners{cell, cell + 1, cell + 1 + grid.columns, cell + grid.columns};
      const auto high = [&](std::size_t i) { return values[corners[i % 4]] >= level; };
      for (std::size_t out = 0; out < 4; ++out) {
        if (!high(out) || high(out + 1)) continue;
        std::size_t in = out + 1;  // at a saddle this joins the high corners, which is the cautious reading
        while (!high(in + 1)) ++in;
        next[{corners[out], corners[(out + 1) % 4]}] = {corners[(in + 1) % 4], corners[in % 4]};
      }
    }
  }
  const auto crossing = [&](const Side& side) {
    const double high = values[side.first];
    const double low = values[side.second];
    const double share = low > 0 ? std::log(high / level) / std::log(high / low) : 1 - level / high;
    const Point from = grid.centre(side.first);
    const Point to = grid.centre(side.second);
    return Point{std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)};
  };
  // Lines that leave the grid first, from their starts; all that remains is closed.
  std::map<Side, bool> entered;
  std::vector<Side> starts;
  for (const auto& link : next) entered[link.second] = true;
  for (const bool closed : {false, true}) {
    for (const auto& link : next) {
      if (entered.contains(link.first) == closed) starts.push_back(link.first);
    }
  }
  std::vector<std::vector<Point>> lines;
  for (Side side : starts) {
    if (!next.contains(side)) continue;
    std::vector<Point>& line = lines.emplace_back(1, crossing(side));
    while (auto link = next.extract(side)) line.push_back(crossing(side = link.mapped()));
  }
  return lines;
}

}  // namespace

std::vector<std::vector<Contour>> trace_contours(const Grid& grid,
                                                 const std::vector<std::vector<double>>& maps) {
  constexpr int kLowestAskedFor = -9;  // the power of ten; no regulator asks for a lower level
  constexpr double kNoRisk = 1e-30;    // per year; it gives a map of zeros a logarithm
  double peak = kNoRisk;
  for (const std::vector<double>& values : maps) peak = std::max(peak, std::ranges::max(values));
  const int highest = static_cast<int>(std::floor(std::log10(peak)));
  const int lowest = std::min(highest - RiskMaps::kMainLevels + 1, kLowestAskedFor);
  std::vector<std::vector<Contour>> contours(maps.size());
  for (int exponent = highest; exponent >= lowest; --exponent) {
    // Parsing gives the nearest double, which std::pow need not.
    const double level = *parse_number("1e" + std::to_string(exponent));
    for (std::size_t c = 0; c < maps.size(); ++c)
      contours[c].push_back({level, contour_lines(grid, maps[c], level)});
  }
  return contours;
}

}  // namespace natech::models
