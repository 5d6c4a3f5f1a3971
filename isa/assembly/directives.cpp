#include "isa/assembly/directives.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "base/text.h"

namespace tyne::isa {
namespace {

using base::Lexeme;

void read_input(base::Lexer& in, std::vector<Input>& inputs) {
  static constexpr std::array kinds{Kind::integer, Kind::real, Kind::boolean, Kind::character};
  if (!in.at(Lexeme::Kind::name)) in.expected("the name of the input");
  const Lexeme& name = in.next();
  if (std::ranges::count(inputs, name.text, &Input::name) > 0) {
    in.fail(name.position, fmt::format("{} is defined twice", base::quoted(name.text)));
  }
  const bool list = in.accept("list");
  const Kind kind = kinds[one_of(in, {"int", "real", "bool", "char"}, "a type")];
  inputs.push_back({std::string(name.text), kind, name.position, list});
}

}  // namespace

std::vector<std::string> common_directives() {
  return {"format", "input", "count", "awaits", "faults"};
}

std::string common_directives_text(const Directives& directives, std::uint64_t format) {
  std::string text = fmt::format(".format {}\n", format);
  if (directives.defers_faults) text += ".faults deferred\n";
  for (const Input& input : directives.inputs) {
    text += fmt::format(".input {} {}{}\n", input.name, input.list ? "list " : "",
                        type_name(input.kind));
  }
  if (directives.count) text += fmt::format(".count {}\n", *directives.count);
  if (directives.awaits > 0) text += fmt::format(".awaits {}\n", directives.awaits);
  return text;
}

void read_directive(base::Lexer& in, std::size_t which, std::uint64_t format,
                    Directives& directives) {
  constexpr std::uint64_t any = std::numeric_limits<std::int64_t>::max();
  const std::string name = common_directives()[which];
  if (name == "format") {
    const base::Position position = in.peek().position;
    if (bounded_number(in, "a format", 1, any) > format) {
      in.fail(position,
              fmt::format("this file needs a newer Tyne; this one reads format {}", format));
    }
  } else if (name == "input") {
    read_input(in, directives.inputs);
  } else if (name == "count") {
    directives.count = bounded_number(in, "a number of values", 1, any);
  } else if (name == "awaits") {
    directives.awaits = bounded_number(in, "a number of values", 0, any);
  } else {
    directives.defers_faults = one_of(in, {"immediate", "deferred"}, "a way to treat faults") == 1;
  }
}

std::size_t one_of(base::Lexer& in, const std::vector<std::string>& words, std::string_view what) {
  if (!in.at(Lexeme::Kind::name)) in.expected(what);
  const Lexeme& word = in.next();
  const auto found = std::ranges::find(words, word.text);
  if (found != words.end()) return static_cast<std::size_t>(found - words.begin());
  std::string advice = base::suggestion(word.text, words);
  if (advice.empty() && words.size() < 10) advice = "; use " + base::alternatives(words);
  in.fail(word.position, fmt::format("{} is not {}{}", base::quoted(word.text), what, advice));
}

std::uint64_t bounded_number(base::Lexer& in, std::string_view what, std::uint64_t low,
                             std::uint64_t high) {
  if (!in.at(Lexeme::Kind::integer)) in.expected(what);
  const Lexeme& digits = in.next();
  const std::optional<Word> value = parse_value(Kind::integer, digits.text);
  if (!value || value->bits() < low || value->bits() > high) {
    in.fail(digits.position, fmt::format("{} must be from {} to {}", what, low, high));
  }
  return value->bits();
}

Word read_literal(base::Lexer& in, std::string_view what) {
  if (in.at(Lexeme::Kind::character))
    return Word::character(base::first_code_point(in.next().text).value);
  std::string text = in.at("-") || in.at("+") ? std::string(in.next().text) : "";
  const bool real = in.at(Lexeme::Kind::real);
  if (!real && !in.at(Lexeme::Kind::integer)) in.expected(what);
  const Lexeme& digits = in.next();
  text += digits.text;
  const std::optional<Word> value = parse_value(real ? Kind::real : Kind::integer, text);
  if (!value) in.fail(digits.position, "this number does not fit in 64 bits");
  return *value;
}

}  // namespace tyne::isa
