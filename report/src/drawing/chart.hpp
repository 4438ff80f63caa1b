#pragma once

#include <optional>
#include <string>
#include <vector>

namespace natech::report {

struct Axis {
  std::string label;  ///< with its unit
  /// Values that the axis spans even if the data do not. On a logarithmic axis `low` is also a floor.
  std::optional<double> low;
  std::optional<double> high;
  bool logarithmic = false;
  bool tight = false;  ///< ends at the data, not at round numbers
};

[[nodiscard]] inline Axis share_axis(std::string label) {
  return {std::move(label), 0, 1};
}

struct Series {
  std::string name;
  std::vector<double> x;
  std::vector<double> y;
  /// An interval around y, shaded; empty for none.
  std::vector<double> lower;
  std::vector<double> upper;
  bool guide = false;  ///< a thin grey line to compare against

  void add(double x_value, double y_value) {
    x.push_back(x_value);
    y.push_back(y_value);
  }
  /// Shades the 95% interval that standard errors of y, times `scale`, give.
  void shade_errors(const std::vector<double>& errors, double scale = 1);
  /// The same for values that need not lie between 0 and 1.
  void shade_unbounded(const std::vector<double>& errors, double scale = 1);
};

struct LineChart {
  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series;
  double width = 460;
  double height = 300;

  [[nodiscard]] std::string svg() const;
};

/// One row of coloured cells for each series, for more series of probabilities than lines could show.
[[nodiscard]] std::string heat_map_svg(const LineChart& chart);

}  // namespace natech::report
