#include "page/page.hpp"

#include <algorithm>

#include "drawing/svg.hpp"

namespace natech::report {
namespace {

constexpr std::string_view kStyle =
#include "report.css.inc"
    ;
constexpr std::string_view kScript =
#include "report.js.inc"
    ;

}  // namespace

Page::Page(std::string_view title, std::string_view description) : title_(escape_markup(title)) {
  body_ = fmt::format("<h1>{}</h1>\n", title_);
  if (!description.empty())
    body_ += fmt::format("<p class=\"description\">{}</p>\n", escape_markup(description));
}

void Page::finding(const std::vector<std::string>& sentences) {
  body_ += "<section class=\"finding\">\n";
  for (const std::string& sentence : sentences) paragraph(sentence);
  body_ += "</section>\n";
}

void Page::heading(std::string_view text) {
  body_ += fmt::format("<h2>{}</h2>\n", escape_markup(text));
}

void Page::paragraph(std::string_view text) {
  if (!text.empty()) body_ += fmt::format("<p>{}</p>\n", escape_markup(text));
}

void Page::listing(std::string_view text) {
  body_ += fmt::format("<pre>{}</pre>\n", escape_markup(text));
}

void Page::excerpt(const Table& table, std::string_view name, const Table& whole) {
  std::vector<const char*> classes;
  body_ += "<div class=\"table\"><table>\n<thead><tr>";
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    classes.push_back(table.numeric(c) ? " class=\"number\"" : "");
    body_ += fmt::format("<th{}>{}</th>", classes[c], escape_markup(table.columns[c]));
  }
  body_ += "</tr></thead>\n<tbody>\n";
  const std::size_t shown = name.empty() ? table.rows.size() : std::min(kMostRows, table.rows.size());
  for (std::size_t r = 0; r < shown; ++r) {
    body_ += "<tr>";
    for (std::size_t c = 0; c < classes.size(); ++c) {
      body_ += fmt::format("<td{}>{}</td>", classes[c], escape_markup(table.rows[r][c].text));
    }
    body_ += "</tr>\n";
  }
  body_ += "</tbody></table></div>\n";
  if (shown < whole.rows.size())
    paragraph(fmt::format("{}{} of {} rows; {}.csv has all.", &table == &whole ? "The first " : "", shown,
                          whole.rows.size(), name));
  if (!name.empty()) attach(fmt::format("{}.csv", name), whole.csv());
}

void Page::figure(const std::string& svg, std::string_view name, std::string_view caption) {
  body_ += fmt::format("<figure id=\"{}\">{}", name, svg);
  if (!caption.empty()) body_ += fmt::format("<figcaption>{}</figcaption>", escape_markup(caption));
  body_ += "</figure>";
  attach(fmt::format("{}.svg", name), svg);
}

void Page::controls(std::string_view markup) {
  body_ += fmt::format("<div class=\"controls\">{}</div>\n", markup);
}

void Page::attach(std::string name, std::string content) {
  files_.push_back({std::move(name), std::move(content)});
}

std::vector<io::OutputFile> Page::finish(const io::Provenance& provenance) {
  if (!provenance.warnings.empty()) heading("Warnings");
  for (const std::string& warning : provenance.warnings) listing(warning);
  attach("report.html", fmt::format(R"(<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{}</title>
<style>{}</style>
</head>
<body>
<main>
{}<footer>Computed by natech {} from {}, with seed {}. Input hash: {}.</footer>
</main>
<script>{}</script>
</body>
</html>
)",
                                    title_, kStyle, body_, io::version(), escape_markup(provenance.file),
                                    provenance.seed, provenance.input_hash, kScript));
  return std::move(files_);
}

}  // namespace natech::report
