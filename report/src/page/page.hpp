#pragma once

#include "natech/io/attachments.hpp"
#include "natech/io/descriptions.hpp"
#include "natech/report/report.hpp"
#include "page/table.hpp"

namespace natech::report {

/// report.html and the files beside it. Every argument is plain text, except SVG and controls.
class Page {
 public:
  static constexpr std::size_t kMostRows = 60;

  Page(std::string_view title, std::string_view description);

  /// The conclusions, set off at the top.
  void finding(const std::vector<std::string>& sentences);
  void heading(std::string_view text);
  void paragraph(std::string_view text);
  /// Text whose lines and spaces are kept.
  void listing(std::string_view text);
  /// Shows a table, and with a `name` also writes it as name.csv. A long one is cut short in the page.
  void table(const Table& table, std::string_view name = "") { excerpt(table, name, table); }
  /// Shows `table`, and writes `whole`.
  void excerpt(const Table& table, std::string_view name, const Table& whole);
  /// Shows a drawing and writes it as name.svg. Narrow figures share a row.
  void figure(const std::string& svg, std::string_view name, std::string_view caption = "");
  /// Markup of our own for the next figure, which print leaves out.
  void controls(std::string_view markup);
  void attach(std::string name, std::string content);

  [[nodiscard]] std::vector<io::OutputFile> finish(const io::Provenance& provenance);

 private:
  std::string title_;
  std::string body_;
  std::vector<io::OutputFile> files_;
};

}  // namespace natech::report
