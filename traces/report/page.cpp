#include "traces/report/page.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/markup.h"
#include "base/text.h"
#include "base/utility.h"

namespace tyne::traces::report {
namespace {

using base::html_text;

constexpr std::string_view style_sheet = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 1000px;
       margin: 2em auto; padding: 0 1em; print-color-adjust: exact; }
h1 { font-size: 1.6em; margin-bottom: .2em; overflow-wrap: anywhere; }
h2 { font-size: 1.25em; border-bottom: 1px solid #bbb; margin-top: 2em; }
h3 { font-size: 1em; margin: 1.5em 0 .3em; }
nav a { color: #005a8e; margin-right: 1em; white-space: nowrap; }
.callout { border-left: 5px solid #d55e00; background: #fdf3e7; padding: .7em 1em; overflow-wrap: anywhere; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; margin: .6em 0; font-size: .93em; }
th, td { padding: .12em .7em; text-align: left; vertical-align: top; }
td:first-child { white-space: nowrap; }
th { border-bottom: 1px solid #666; vertical-align: bottom; }
tbody tr:nth-child(even) { background: #f6f6f6; }
.n { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.c, pre { font: 12px/1.65 ui-monospace, monospace; white-space: pre-wrap; tab-size: 4; overflow-wrap: anywhere; }
.b { min-width: 4.5em; background: linear-gradient(to right, #a9d6f2 var(--s), transparent var(--s)); }
pre { background: #f6f6f6; padding: .7em 1em; }
figure { display: inline-block; max-width: 100%; margin: .5em 0; break-inside: avoid; }
svg { max-width: 100%; height: auto; shape-rendering: auto; }
)";

std::string_view class_of(Table::Column column) {
  constexpr std::array<std::string_view, 3> classes{"t", "n", "c"};
  return classes[base::raw(column)];
}

}  // namespace

Cell share_cell(double fraction) { return {fmt::format("{:.1f}%", 100 * fraction), fraction}; }

void Page::section(std::string_view title) {
  contents_ += fmt::format("<a href=\"#s{}\">{}</a>\n", ++sections_, html_text(title));
  body_ += fmt::format("<h2 id=\"s{}\">{}</h2>\n", sections_, html_text(title));
}

void Page::subsection(std::string_view title) { body_ += "<h3>" + html_text(title) + "</h3>\n"; }

void Page::paragraph(std::string_view text) { body_ += "<p>" + html_text(text) + "</p>\n"; }

void Page::callout(std::string_view label, std::string_view text) {
  body_ +=
      fmt::format("<p class=\"callout\"><b>{}:</b> {}</p>\n", html_text(label), html_text(text));
}

void Page::listing(std::string_view text) {
  body_ += "<pre>";
  for (const std::string_view line : base::split(base::trimmed(text), '\n'))
    body_ += html_text(line) + "\n";
  body_ += "</pre>\n";
}

void Page::table(const Table& table) {
  body_ += "<div class=\"scroll\"><table>\n<thead><tr>";
  for (const Table::Heading& heading : table.headings) {
    std::vector<std::string> pieces;
    for (const std::string_view piece : base::split(heading.name, '.'))
      pieces.push_back(html_text(piece));
    body_ +=
        fmt::format("<th{}>{}</th>", heading.column == Table::Column::number ? " class=\"n\"" : "",
                    base::joined(pieces, ".<wbr>"));
  }
  body_ += "</tr></thead>\n<tbody>\n";
  for (const std::vector<Cell>& row : table.rows) {
    body_ += "<tr>";
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::optional<double> bar = row[i].bar;
      body_ += fmt::format(
          "<td class=\"{}{}\">{}</td>", class_of(table.headings[i].column),
          bar ? fmt::format(" b\" style=\"--s:{:.0f}%", 100 * std::clamp(*bar, 0.0, 1.0)) : "",
          html_text(row[i].text));
    }
    body_ += "</tr>\n";
  }
  body_ += "</tbody></table></div>\n";
}

void Page::picture(std::string_view svg, std::string_view description) {
  std::string drawing(svg.substr(std::min(svg.find("<svg"), svg.size())));
  // A browser would show gnuplot's names for the parts as tips.
  for (std::size_t at = 0; (at = drawing.find("<title>", at)) != std::string::npos;) {
    constexpr std::string_view closing = "</title>";
    drawing.erase(at, std::min(drawing.find(closing, at), drawing.size()) + closing.size() - at);
  }
  body_ += fmt::format("<figure role=\"img\" aria-label=\"{}\">\n{}</figure>\n",
                       html_text(description), drawing);
}

std::string Page::html(std::string_view notice) const {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<meta name=\"generator\" content=\"Tyne report, format 1\">\n"
      "<link rel=\"icon\" href=\"data:,\">\n<title>{0}</title>\n<style>{1}</style>\n</head>\n"
      "<body>\n<h1>{0}</h1>\n<nav>\n{2}</nav>\n{3}{4}</body>\n</html>\n",
      html_text(title_), style_sheet, contents_,
      notice.empty() ? "" : "<p class=\"callout\">" + html_text(notice) + ".</p>\n", body_);
}

bool is_page(std::string_view text) {
  return text.starts_with("<!DOCTYPE html>") &&
         text.find(R"(<meta name="generator" content="Tyne report)") < text.find("<title>");
}

}  // namespace tyne::traces::report
