// tyne(1), in troff.
#include <fmt/format.h>

#include "api/cli/commands.h"
#include "base/keys.h"
#include "base/text.h"
#include "compilers/languages.h"
#include "tools/reference/pages.h"

namespace tyne::tools {
namespace {

using namespace cli;

/// So that hyphens and quotation marks can be copied into a shell.
std::string troff(std::string_view text) {
  std::string escaped = text.starts_with('.') ? "\\&" : "";
  for (const char c : text) {
    switch (c) {
      case '\\': escaped += "\\e"; break;
      case '-': escaped += "\\-"; break;
      case '\'': escaped += "\\(aq"; break;
      case '`': break;
      default: escaped += c;
    }
  }
  return escaped;
}

std::string command_section(const Command& command) {
  std::string text = fmt::format(".SS \"tyne {} {}\"\n{}\n", command.name, command.operand,
                                 troff(command.purpose));
  for (const Option& option : options_of(command)) {
    const std::string letter =
        short_name(option).empty() ? "" : "\\fB\\-" + short_name(option) + "\\fR, ";
    text += fmt::format(".TP\n{}\\fB{}\\fR \\fI{}\\fR\n{}\n", letter,
                        troff("--" + long_name(option)), troff(option.value), troff(option.help));
  }
  return text + ".PP\nExamples:\n.PP\n.EX\n" + troff(command.examples) + ".EE\n";
}

}  // namespace

std::string man_page() {
  std::string page = fmt::format(R"(.TH TYNE 1 "" "Tyne {}" "User Commands"
.nh
.ad l
.SH NAME
tyne \- simulate a parallel machine driven by control, data and demand tokens
.SH SYNOPSIS
.B tyne
.I COMMAND
.RI [ options ]
.SH DESCRIPTION
Tyne compiles a program, runs it cycle by cycle on the machine that a JSON file describes, and tells
how many cycles it took and where they went. The same run gives the same figures on every host.
Standard output carries the program's output alone; the summary and errors go to standard error.
.PP
A program's extension names its language: {}.
.SH COMMANDS
)",
                                 TYNE_VERSION, base::alternatives(compilers::extensions()));
  for (const Command& command : all_commands()) page += command_section(command);
  page += R"(.SH CONFIGURATION
These are the keys, with their defaults.
.B tyne config \-\-schema
gives their ranges and units.
)";
  for (const auto& [name, key] : base::declared_keys()) {
    page += fmt::format(".TP\n\\fB{}\\fR={}\n{}\n", name, base::to_string(key.initial),
                        troff(key.description));
  }
  return page + R"(.SH EXIT STATUS
.TP
.B 0
The run is done.
.TP
.B 1
The program faulted or deadlocked.
.TP
.B 2
Bad usage, source, input or configuration.
.TP
.B 3
A limit or a memory's capacity was reached.
.SH FILES
These are under the prefix of the installation, such as /usr.
.TP
.IR share/tyne/examples ", " share/tyne/configs ", " share/tyne/workloads
Programs, machines and experiments. A path that starts with examples/, configs/ or workloads/ is looked for here
if the current folder, or that of the file which names it, does not have it.
.TP
.I share/doc/tyne
The manual. Start at docs/tutorial.md; docs/README.md lists the rest.
)";
}

}  // namespace tyne::tools
