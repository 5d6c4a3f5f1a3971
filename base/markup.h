// Users' text inside other languages, where it must stay text.
#pragma once

#include <string>
#include <string_view>

namespace tyne::base {

/// For an element's content or a quoted attribute, in HTML or XML.
std::string html_text(std::string_view text);
/// A JSON string, with its quotation marks.
std::string json_text(std::string_view text);
/// A CSV cell. What a spreadsheet would take for a formula gets a leading apostrophe.
std::string csv_text(std::string_view text);
/// One word of a POSIX shell.
std::string shell_text(std::string_view text);

}  // namespace tyne::base
