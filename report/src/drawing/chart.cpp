#include "drawing/chart.hpp"

#include <algorithm>
#include <cmath>

#include "drawing/scale.hpp"
#include "drawing/svg.hpp"
#include "natech/base/text.hpp"

namespace natech::report {
namespace {

// Lengths are in pixels.
constexpr double kLeft = 64;
constexpr double kRight = 18;
constexpr double kTop = 32;
constexpr double kBottom = 46;
constexpr double kLegendRow = 19;
constexpr double kLegendLetter = 7.6;  // the mean width of one
constexpr double kTitleLetter = 8.5;

constexpr double kErrorsIn95Percent = 1.96;  // on each side of a normal mean
constexpr std::size_t kLongestName = 44;     // characters
constexpr std::size_t kMostMarkedPoints = 25;
constexpr std::size_t kMostPoints = 1500;
constexpr std::size_t kMostHovers = 120;

std::vector<double> gather(const std::vector<Series>& series,
                           std::initializer_list<std::vector<double> Series::*> parts) {
  std::vector<double> values;
  for (const Series& one : series) {
    for (const auto part : parts) values.insert(values.end(), (one.*part).begin(), (one.*part).end());
  }
  return values;
}

/// Of a long series, the ends and each stretch's extremes, so that no peak is lost.
std::vector<std::size_t> drawn_points(const std::vector<double>& y) {
  const std::size_t stretch = y.size() * 2 / kMostPoints + 1;
  std::vector<std::size_t> points{0};
  for (std::size_t start = 0; start < y.size(); start += stretch) {
    const auto [low, high] =
        std::minmax_element(y.begin() + start, y.begin() + std::min(y.size(), start + stretch));
    points.push_back(std::min(low, high) - y.begin());
    points.push_back(std::max(low, high) - y.begin());
  }
  points.push_back(y.size() - 1);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

std::string polyline(const Scale& sx, const Scale& sy, const std::vector<double>& x,
                     const std::vector<double>& y, bool backwards = false) {
  std::vector<std::size_t> points = drawn_points(y);
  if (backwards) std::reverse(points.begin(), points.end());
  std::string text;
  for (const std::size_t i : points) text += fmt::format("{:.1f},{:.1f} ", sx(x[i]), sy(y[i]));
  return text;
}

std::string stroke(const Series& series, std::size_t index) {
  return fmt::format(R"(stroke-width="{}" stroke-dasharray="{}")", series.guide ? 1.2 : 2.2,
                     series.guide ? "4 3" : series_dashes(index));
}

std::string_view colour(const Series& series, std::size_t index) {
  return series.guide ? "#777" : series_colour(index);
}

/// Upright strips that list every series' value at their x.
void add_hovers(Svg& svg, const LineChart& chart, const Scale& sx) {
  std::vector<double> xs = gather(chart.series, {&Series::x});
  std::sort(xs.begin(), xs.end());
  const double least_gap = (chart.width - kLeft - kRight) / kMostHovers;
  xs.erase(std::unique(xs.begin(), xs.end(), [&](double a, double b) { return sx(b) - sx(a) < least_gap; }),
           xs.end());
  for (std::size_t i = 0; i < xs.size(); ++i) {
    std::string words = fmt::format("{}: {}", chart.x.label, rounded_text(xs[i]));
    for (const Series& series : chart.series) {
      const std::size_t at = std::lower_bound(series.x.begin(), series.x.end(), xs[i]) - series.x.begin();
      if (at == series.x.size() || series.guide) continue;
      words += fmt::format("\n{}: {}", series.name, rounded_text(series.y[at]));
      if (series.x[at] != xs[i]) words += " at " + rounded_text(series.x[at]);
    }
    const double left = i == 0 ? kLeft : (sx(xs[i - 1]) + sx(xs[i])) / 2;
    const double right = i + 1 == xs.size() ? chart.width - kRight : (sx(xs[i]) + sx(xs[i + 1])) / 2;
    svg.hover(words, [&] {
      svg.box(left, kTop, right - left, chart.height - kTop - kBottom, "#000",
              R"(class="strip" opacity="0")");
    });
  }
}

}  // namespace

void Series::shade_unbounded(const std::vector<double>& errors, double scale) {
  for (std::size_t i = 0; i < errors.size(); ++i) {
    lower.push_back(y[i] - kErrorsIn95Percent * scale * errors[i]);
    upper.push_back(y[i] + kErrorsIn95Percent * scale * errors[i]);
  }
}

void Series::shade_errors(const std::vector<double>& errors, double scale) {
  shade_unbounded(errors, scale);
  for (std::size_t i = 0; i < errors.size(); ++i) {
    lower[i] = std::max(std::min(y[i], 0.0), lower[i]);
    upper[i] = std::min(std::max(y[i], 1.0), upper[i]);
  }
}

std::string LineChart::svg() const {
  std::vector<std::pair<double, double>> legend;
  double next_x = kLeft;
  double next_y = height + 4;
  for (const Series& one : series) {
    const double entry =
        50 + kLegendLetter * static_cast<double>(display_width(shorten(one.name, kLongestName)));
    if (next_x + entry > width + 10 && next_x > kLeft) {
      next_x = kLeft;
      next_y += kLegendRow;
    }
    legend.emplace_back(next_x, next_y);
    next_x += entry;
  }
  Svg svg(width, next_y + 14, title);
  svg.text(kLeft, 18, shorten(title, static_cast<std::size_t>((width - kLeft) / kTitleLetter)),
           Anchor::kStart, R"(font-weight="600" font-size="14")");
  const Scale sx(x, gather(series, {&Series::x}), kLeft, width - kRight);
  const Scale sy(y, gather(series, {&Series::y, &Series::lower, &Series::upper}), height - kBottom, kTop);
  draw_axes(svg, sx, sy);
  for (std::size_t s = 0; s < series.size(); ++s) {
    const Series& one = series[s];
    if (one.x.empty()) continue;
    if (!one.lower.empty()) {
      svg.add(R"(<polygon points="{}{}" fill="{}" opacity="0.16"/>)", polyline(sx, sy, one.x, one.lower),
              polyline(sx, sy, one.x, one.upper, true), colour(one, s));
    }
    svg.add(R"(<polyline points="{}" fill="none" stroke-linejoin="round" stroke="{}" {}/>)",
            polyline(sx, sy, one.x, one.y), colour(one, s), stroke(one, s));
    for (std::size_t i = 0; i < one.x.size() && one.x.size() <= kMostMarkedPoints && !one.guide; ++i) {
      svg.add(R"(<circle cx="{:.1f}" cy="{:.1f}" r="2.6" fill="{}"/>)", sx(one.x[i]), sy(one.y[i]),
              colour(one, s));
    }
    const auto [left, middle] = legend[s];
    svg.line(left, middle, left + 28, middle, colour(one, s), stroke(one, s));
    svg.text(left + 34, middle + 4, shorten(one.name, kLongestName));
  }
  add_hovers(svg, *this, sx);
  return svg.finish();
}

std::string heat_map_svg(const LineChart& chart) {
  constexpr double kNames = 96;
  constexpr double kRow = 15;
  constexpr std::size_t kMostColumns = 40;
  constexpr std::size_t kMostTicks = 7;
  const std::vector<double>& x = chart.series.front().x;
  const double bottom = kTop + kRow * static_cast<double>(chart.series.size());
  const std::size_t stride = (x.size() + kMostColumns - 1) / kMostColumns;
  const std::size_t columns = (x.size() - 1) / stride + 1;
  const double cell = (chart.width - kNames - kRight) / static_cast<double>(columns);
  Svg svg(chart.width, bottom + 66, chart.title);
  svg.text(kNames, 18, shorten(chart.title, 42), Anchor::kStart, R"(font-weight="600" font-size="14")");
  for (std::size_t c = 0; c < columns; ++c) {
    const std::size_t at = (x.size() - 1) % stride + c * stride;
    const double left = kNames + cell * static_cast<double>(c);
    if (c % (columns / kMostTicks + 1) == 0)
      svg.text(left + cell / 2, bottom + 16, rounded_text(x[at]), Anchor::kMiddle);
    for (std::size_t s = 0; s < chart.series.size(); ++s) {
      const Series& row = chart.series[s];
      const double top = kTop + kRow * static_cast<double>(s);
      if (c == 0) svg.text(kNames - 6, top + 11, shorten(row.name, 12), Anchor::kEnd, R"(font-size="11")");
      svg.hover(fmt::format("{}: {}\n{}: {}", chart.x.label, rounded_text(x[at]), row.name,
                            rounded_text(row.y[at])),
                [&] { svg.box(left, top, cell + 0.3, kRow - 1, heat_colour(row.y[at])); });
    }
  }
  svg.text((kNames + chart.width - kRight) / 2, bottom + 34, chart.x.label, Anchor::kMiddle);
  svg.heat_scale(kNames, bottom + 46, chart.y.label);
  return svg.finish();
}

}  // namespace natech::report
