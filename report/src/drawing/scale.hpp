#pragma once

#include "drawing/chart.hpp"
#include "drawing/svg.hpp"

namespace natech::report {

/// Maps values to pixels along an axis with round ticks.
class Scale {
 public:
  /// The lowest value lands on the pixel `start`.
  Scale(const Axis& axis, const std::vector<double>& values, double start, double end);

  /// Values outside the axis stay on its ends.
  [[nodiscard]] double operator()(double value) const;
  [[nodiscard]] std::vector<double> ticks() const;

  const std::string label;
  const double start;
  const double end;

 private:
  bool logarithmic_;
  double low_ = 0;
  double high_ = 1;
  double step_ = 1;
};

/// Grid lines, ticks and labels.
void draw_axes(Svg& svg, const Scale& x, const Scale& y);

}  // namespace natech::report
