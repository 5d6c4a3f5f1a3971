// Completion of the command line, for bash and zsh.
#include <fmt/format.h>

#include "api/cli/commands.h"
#include "base/keys.h"
#include "base/text.h"
#include "compilers/languages.h"
#include "tools/reference/pages.h"

namespace tyne::tools {
namespace {

using namespace cli;

/// What is the same in both shells. It sets `offers` and `files` from `command`, `option` and
/// `word`.
constexpr std::string_view chooser = R"(_tyne_choose() {{
  offers='' files=''
  case "$command $option $word" in
{}  esac
}}
)";

using Offers = std::vector<std::string>;

class Cases {
 public:
  /// `pattern` is for "COMMAND OPTION WORD"; `files` is `*`, or the extensions to offer, parted by
  /// `|`.
  void add(const std::string& pattern, const Offers& offers, const std::string& files = "") {
    text_ += fmt::format("    {}) offers='{}' files='{}' ;;\n", pattern, base::joined(offers, " "),
                         files);
  }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

void add_keys(Cases& cases) {
  Offers names;
  for (const auto& entry : base::declared_keys()) {
    const base::KeyInfo& key = entry.second;
    const std::string name = names.emplace_back(key.name + "=");
    Offers values;
    if (key.choices) values = key.choices();
    if (key.is_flag()) values = {"true", "false"};
    for (std::string& value : values) value.insert(0, name);
    if (!values.empty()) cases.add(fmt::format("*' --set {}'*", name), values);
  }
  cases.add("*' --set '*=*", {});
  cases.add("*' --set '*", names);
}

void add_command(Cases& cases, const Command& command) {
  Offers names;
  for (const Option& option : options_of(command)) {
    const std::string& name = names.emplace_back("--" + long_name(option));
    if (option.value.empty() || name == "--set") continue;
    std::string pattern = fmt::format("'{} {} '*", command.name, name);
    if (!short_name(option).empty())
      pattern += fmt::format(" | '{} -{} '*", command.name, short_name(option));
    const bool path = option.value.find("FILE") != std::string::npos || option.value == "DIR";
    cases.add(pattern, option.choices, name == "--config" ? ".json" : path ? "*" : "");
  }
  cases.add(fmt::format("'{} '*' -'*", command.name), names);
  const std::string programs = base::joined(compilers::extensions(), "|");
  cases.add(fmt::format("'{} '*", command.name), command.operand.empty() ? names : Offers{},
            command.operand == "PROGRAM" ? programs
            : command.operand.empty()    ? ""
                                         : ".json");
}

std::string shared_part() {
  Cases cases;
  Offers names{"--help", "--version"};
  add_keys(cases);
  for (const Command& command : all_commands()) {
    add_command(cases, command);
    names.push_back(command.name);
  }
  cases.add("' '*", names);
  return fmt::format(chooser, cases.text());
}

}  // namespace

std::string bash_completion() {
  return "# Completion of tyne for bash.\n" + shared_part() + R"sh(
_tyne() {
  local line=${COMP_LINE:0:COMP_POINT} command='' option word offers files name words
  # Bash parts words at '=', which options and settings have inside them.
  read -ra words <<<"$line"
  [[ $line != *' ' ]] || words+=('')
  word=${words[-1]} option=${words[-2]}
  ((${#words[@]} < 3)) || command=${words[1]}
  [[ $word != --*=* ]] || option=${word%%=*} word=${word#*=}
  _tyne_choose
  COMPREPLY=()
  for name in $offers; do
    [[ $name != "$word"* ]] || COMPREPLY+=("${name#"${word%"${word##*=}"}"}")
  done
  if [[ ${#COMPREPLY[@]} == 1 && $COMPREPLY == *= ]]; then
    compopt -o nospace 2>/dev/null
  elif [[ $files ]]; then
    compopt -o filenames 2>/dev/null
    while IFS= read -r name; do
      if [[ $files == '*' || -d $name || "|$files|" == *"|.${name##*.}|"* ]]; then
        COMPREPLY+=("$name")
      fi
    done < <(compgen -f -- "${word##*=}")
  fi
  return 0
}
complete -F _tyne tyne
)sh";
}

std::string zsh_completion() {
  return "#compdef tyne\n" + shared_part() + R"sh(
local command='' option=${words[CURRENT - 1]} offers files
((CURRENT < 3)) || command=${words[2]}
if [[ $PREFIX == --*=* ]]; then
  option=${PREFIX%%=*}
  compset -P 1 '*='
fi
local word=$PREFIX
_tyne_choose
compadd -S '' -- ${(M)${=offers}:#*=}
compadd -- ${${=offers}:#*=}
if [[ $files ]]; then
  compset -P '*='
  _files -g "*($files)"
fi
return 0
)sh";
}

}  // namespace tyne::tools
