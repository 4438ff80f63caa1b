#include "drawing/scale.hpp"

#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"

namespace natech::report {
namespace {

constexpr double kUsualIntervals = 6;  // between the ticks of an axis
constexpr int kMostTicksOnAxis = 20;
constexpr double kTickRounding = 1e-6;  // a value within this share of an interval from a tick lies on it
constexpr double kTiny = 1e-300;        // stands for 0 where that has no logarithm or no width

}  // namespace

Scale::Scale(const Axis& axis, const std::vector<double>& values, double start_pixel, double end_pixel)
    : label(axis.label), start(start_pixel), end(end_pixel), logarithmic_(axis.logarithmic) {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  const auto span = [&](double value) {
    if (!std::isfinite(value) || (logarithmic_ && value <= 0)) return;
    low = std::min(low, logarithmic_ ? std::log10(value) : value);
    high = std::max(high, logarithmic_ ? std::log10(value) : value);
  };
  for (const double value : values)
    span(logarithmic_ && value > 0 ? std::max(value, axis.low.value_or(0)) : value);
  if (axis.low && !logarithmic_) span(*axis.low);
  if (axis.high) span(*axis.high);
  if (low > high) low = high = 0;
  // Values that are all but equal get an axis of some length.
  if (high - low <= 1e-9 * std::abs(high) + kTiny) high = low + std::max(1.0, 1e-3 * std::abs(low));
  const double rough = (high - low) / kUsualIntervals;
  const double power = std::pow(10, std::floor(std::log10(rough)));
  step_ = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
  if (logarithmic_) step_ = std::max(1.0, step_);
  const double grain = logarithmic_ ? 1 : step_;
  low_ = axis.tight ? low : std::floor(low / grain + kTickRounding) * grain;
  high_ = axis.tight ? high : std::max(std::ceil(high / grain - kTickRounding) * grain, low_ + grain);
}

double Scale::operator()(double value) const {
  const double place = logarithmic_ ? std::log10(std::max(value, kTiny)) : value;
  return std::lerp(start, end, std::clamp((place - low_) / (high_ - low_), 0.0, 1.0));
}

std::vector<double> Scale::ticks() const {
  std::vector<double> values;
  const double first = std::ceil(low_ / step_ - kTickRounding);
  for (int i = 0; i < kMostTicksOnAxis && (first + i) * step_ <= high_ + kTickRounding * step_; ++i) {
    const double place = (first + i) * step_ + 0.0;  // no negative zero
    values.push_back(logarithmic_ ? std::pow(10, place) : place);
  }
  return values;
}

void draw_axes(Svg& svg, const Scale& x, const Scale& y) {
  for (const double tick : x.ticks()) {
    svg.line(x(tick), y.start, x(tick), y.end, "#e8e8e8");
    svg.text(x(tick), y.start + 17, rounded_text(tick, 7), Anchor::kMiddle, R"(font-size="12")");
  }
  for (const double tick : y.ticks()) {
    svg.line(x.start, y(tick), x.end, y(tick), "#e8e8e8");
    svg.text(x.start - 6, y(tick) + 4, rounded_text(tick, 4), Anchor::kEnd, R"(font-size="12")");
  }
  svg.line(x.start, y.start, x.end, y.start, "#555");
  svg.line(x.start, y.start, x.start, y.end, "#555");
  svg.text((x.start + x.end) / 2, y.start + 35, x.label, Anchor::kMiddle);
  svg.text(-(y.start + y.end) / 2, 13, y.label, Anchor::kMiddle, "transform=\"rotate(-90)\"");
}

}  // namespace natech::report
