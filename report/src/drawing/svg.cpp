#include "drawing/svg.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "natech/base/text.hpp"

namespace natech::report {

std::string escape_markup(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    const char* entity = c == '&'   ? "&amp;"
                         : c == '<' ? "&lt;"
                         : c == '>' ? "&gt;"
                         : c == '"' ? "&quot;"
                                    : nullptr;
    entity ? result += entity : result += c;
  }
  return result;
}

std::string_view series_colour(std::size_t index) {
  constexpr std::array kColours{"#D55E00", "#0072B2", "#009E73", "#222222", "#CC79A7", "#E69F00", "#56B4E9"};
  return kColours[index % kColours.size()];
}

std::string_view series_dashes(std::size_t index) {
  constexpr std::array kDashes{"none", "9 4", "2 4", "12 4 2 4", "5 3"};
  return kDashes[index % kDashes.size()];
}

std::string heat_colour(double share) {
  constexpr std::array<std::array<double, 3>, 4> kStops{
      {{255, 250, 228}, {253, 200, 105}, {226, 98, 30}, {122, 20, 20}}};
  const double place = std::clamp(share, 0.0, 1.0) * (kStops.size() - 1);
  const std::size_t stop = std::min(static_cast<std::size_t>(place), kStops.size() - 2);
  std::string colour = "#";
  for (std::size_t channel = 0; channel < 3; ++channel) {
    colour += fmt::format(
        "{:02x}", std::lround(std::lerp(kStops[stop][channel], kStops[stop + 1][channel], place - stop)));
  }
  return colour;
}

Svg::Svg(double width, double height, std::string_view label) {
  add(R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0:.0f} {1:.0f}" width="{0:.0f}" height="{1:.0f}" )"
      R"(role="img" aria-label="{2}" font-family="system-ui, sans-serif" font-size="13" fill="#222">)",
      width, height, escape_markup(label));
  box(0, 0, width, height, "#fff");
}

void Svg::text(double x, double y, std::string_view words, Anchor anchor, std::string_view attributes) {
  add(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" {}>{}</text>)", x, y,
      anchor == Anchor::kStart ? "start"
      : anchor == Anchor::kEnd ? "end"
                               : "middle",
      attributes, escape_markup(words));
}

void Svg::line(double x1, double y1, double x2, double y2, std::string_view colour,
               std::string_view attributes) {
  add(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="{}" {}/>)", x1, y1, x2, y2, colour, attributes);
}

void Svg::box(double x, double y, double width, double height, std::string_view fill,
              std::string_view attributes) {
  add(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}" {}/>)", x, y, width, height,
      fill, attributes);
}

void Svg::arrow(double x1, double y1, double x2, double y2, std::string_view colour,
                std::string_view attributes) {
  const double length = std::max(std::hypot(x2 - x1, y2 - y1), 1e-9);
  const double head = std::min(9.0, length / 2);
  const double dx = (x2 - x1) / length * head;
  const double dy = (y2 - y1) / length * head;
  line(x1, y1, x2 - dx, y2 - dy, colour, attributes);
  add(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}L{:.1f} {:.1f}z" fill="{}"/>)", x2, y2, x2 - dx - 0.4 * dy,
      y2 - dy + 0.4 * dx, x2 - dx + 0.4 * dy, y2 - dy - 0.4 * dx, colour);
}

void Svg::heat_scale(double x, double y, std::string_view label) {
  constexpr int kShades = 20;
  text(x, y + 11, "0");
  for (int i = 0; i < kShades; ++i) box(x + 14 + 6 * i, y, 6.5, 12, heat_colour(i / (kShades - 1.0)));
  text(x + 20 + 6 * kShades, y + 11, "1");
  text(x + 42 + 6 * kShades, y + 11, label);
}

}  // namespace natech::report
