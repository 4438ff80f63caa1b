#pragma once

#include <fmt/core.h>

#include <string>

namespace natech::report {

/// For text and attribute values in HTML and XML.
[[nodiscard]] std::string escape_markup(std::string_view text);

/// The colour-blind-safe palette of Okabe and Ito. Lines also differ in their dashes, for print.
[[nodiscard]] std::string_view series_colour(std::size_t index);
[[nodiscard]] std::string_view series_dashes(std::size_t index);
/// From pale yellow at 0 to dark red at 1; it darkens steadily, so it also reads in grey.
[[nodiscard]] std::string heat_colour(double share);

enum class Anchor { kStart, kMiddle, kEnd };

/// A drawing that stands alone as a file and can be placed in a page as it is.
class Svg {
 public:
  Svg(double width, double height, std::string_view label);

  /// Markup of our own; users' text goes through `text`, `hover` or `escape_markup`.
  template <class... Arguments>
  void add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    markup_ += fmt::format(format, std::forward<Arguments>(arguments)...);
  }
  void text(double x, double y, std::string_view words, Anchor anchor = Anchor::kStart,
            std::string_view attributes = "");
  void line(double x1, double y1, double x2, double y2, std::string_view colour,
            std::string_view attributes = "");
  void box(double x, double y, double width, double height, std::string_view fill,
           std::string_view attributes = "");
  /// A straight arrow whose tip is at the second point.
  void arrow(double x1, double y1, double x2, double y2, std::string_view colour,
             std::string_view attributes = "");
  /// A legend for `heat_colour`, from 0 to 1.
  void heat_scale(double x, double y, std::string_view label);

  /// Shows `words` while the pointer is on what `draw` draws.
  template <class Draw>
  void hover(std::string_view words, const Draw& draw) {
    add("<g class=\"hover\"><title>{}</title>", escape_markup(words));
    draw();
    markup_ += "</g>\n";
  }

  [[nodiscard]] std::string finish() const { return markup_ + "</svg>\n"; }

 private:
  std::string markup_;
};

}  // namespace natech::report
