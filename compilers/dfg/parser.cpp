#include "compilers/dfg/parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "base/lexer.h"
#include "base/text.h"
#include "isa/assembly/directives.h"

namespace tyne::compilers::dfg {
namespace {

using base::Lexeme;
using isa::Kind;
using isa::Word;

constexpr std::uint32_t max_number = 999'999;
constexpr std::uint32_t max_template = 99'999;
constexpr std::size_t max_inputs = 10'000;

const base::Lexicon& lexicon() {
  static const base::Lexicon graphs{.symbols = {"*", ":", "=", ".", "-", "+", "[", "]"},
                                    .aliases = {},
                                    .comment_open = "{",
                                    .comment_close = "}"};
  return graphs;
}

/// What follows the number in a heading is a comment, in any characters. Blanks take its place.
base::SourcePtr without_titles(const base::Source& source) {
  std::string text = source.text();
  for (std::size_t at = 0; (at = text.find_first_not_of(" \t\n", at)) != std::string::npos;) {
    const std::size_t end = std::min(text.find('\n', at), text.size());
    if (text[at] == '*') {
      const std::size_t title =
          text.find_first_not_of("0123456789", text.find_first_not_of(' ', at + 1));
      if (title < end) text.replace(title, end - title, end - title, ' ');
    }
    at = end;
  }
  return base::make_source(source.name(), text);
}

class Parser {
 public:
  explicit Parser(const base::SourcePtr& source)
      : in_(without_titles(*source), lexicon()), text_{source} {}

  Text run() && {
    while (!in_.at(Lexeme::Kind::end)) {
      const base::Position position = in_.peek().position;
      if (in_.accept(".")) {
        isa::read_directive(in_, isa::one_of(in_, isa::common_directives(), "a directive"),
                            dfg_format, text_.directives);
      } else if (in_.accept("*")) {
        open(number("the number of the template", max_template), position);
      } else {
        if (text_.templates.empty()) open(0, position);
        line();
      }
      if (!ended()) in_.expected("the end of the line");
    }
    if (!text_.templates.contains(0))
      in_.fail({}, "there is no template *0, with which a run starts");
    return std::move(text_);
  }

 private:
  [[nodiscard]] bool ended() const { return in_.peek().starts_line; }

  std::uint32_t number(std::string_view what, std::uint32_t most) {
    return static_cast<std::uint32_t>(isa::bounded_number(in_, what, 0, most));
  }

  void open(std::uint32_t which, base::Position position) {
    const auto [place, fresh] = text_.templates.emplace(which, TemplateText{position});
    if (!fresh) in_.fail(position, fmt::format("template {} is defined twice", which));
    current_ = &place->second;
  }

  void line() {
    const base::Position start = in_.peek().position;
    if (current_ == nullptr)
      in_.expected("a heading such as *1, since End has closed the template");
    const std::uint32_t which = number("the number of an instruction", max_number);
    if (ended() || !in_.at(Lexeme::Kind::name)) in_.expected("an operation");
    if (base::lower_case(in_.peek().text) == "end") {
      in_.next();
      if (!ended()) in_.accept("0");
      if (!ended()) in_.accept(":");
      current_ = nullptr;
      return;
    }
    Line made{in_.peek().position};
    made.operation = &operation();
    while (!ended() && !in_.accept(":")) {
      const bool names_input = made.operation->form == Form::prompt && made.inputs.empty();
      made.inputs.push_back(in_.at("=") ? constant(names_input) : link());
    }
    while (!ended()) made.outputs.push_back(link());
    if (made.inputs.size() > max_inputs)
      in_.fail(start, fmt::format("an instruction has at most {} inputs", max_inputs));
    if (!current_->lines.emplace(which, std::move(made)).second) {
      in_.fail(start, fmt::format("this template already has an instruction {}", which));
    }
  }

  const Operation& operation() {
    const Lexeme& word = in_.next();
    std::vector<std::string> names;
    for (const Operation& each : operations) {
      if (base::lower_case(each.name) == base::lower_case(word.text)) return each;
      names.emplace_back(each.name);
    }
    in_.fail(word.position, fmt::format("{} is not an operation{}", base::quoted(word.text),
                                        base::suggestion(word.text, names)));
  }

  Link link() {
    const std::vector<std::string_view> parts = base::split(in_.peek().text, '.');
    const auto part = [&](std::size_t i) {
      return isa::parse_value(Kind::integer, parts[i]).value_or(Word::integer(-1)).bits();
    };
    if (!in_.at(Lexeme::Kind::real) || parts.size() != 2 || part(0) > max_number ||
        part(1) > max_number || (part(1) == 0 && part(0) != 0)) {
      in_.expected("a link such as 3.1, or the null link 0.0");
    }
    const Link made{in_.peek().position, static_cast<std::uint32_t>(part(0)),
                    static_cast<std::uint32_t>(part(1))};
    in_.next();
    return made;
  }

  /// An `.input` may declare it; otherwise it is of integers.
  Word input_named(const Lexeme& name) {
    std::vector<isa::Input>& inputs = text_.directives.inputs;
    const auto known =
        std::ranges::find(inputs, base::lower_case(name.text),
                          [](const isa::Input& each) { return base::lower_case(each.name); });
    const std::int64_t place = known - inputs.begin();
    if (known == inputs.end())
      inputs.push_back({base::lower_case(name.text), Kind::integer, name.position});
    return Word::integer(place);
  }

  Link constant(bool names_input) {
    Link made{in_.next().position};
    if (ended()) in_.expected("a value after '='");
    const std::string name = base::lower_case(in_.peek().text);
    if (names_input) {
      if (!in_.at(Lexeme::Kind::name)) in_.expected("the name of an input");
      made.constant = input_named(in_.next());
    } else if (in_.at(Lexeme::Kind::name) &&
               in_.at("[", 1)) {  // such as FT[4]: what the heap node is for
      in_.next();
      in_.next();
      made.constant = Word::integer(number("the number of a heap node", max_template));
      in_.expect("]", "after the number");
    } else if (in_.at(Lexeme::Kind::name) &&
               (name == "t" || name == "f" || name == "true" || name == "false")) {
      in_.next();
      made.constant = Word::boolean(name[0] == 't');
    } else {
      made.constant = isa::read_literal(in_, "a value after '='");
    }
    return made;
  }

  base::Lexer in_;
  Text text_;
  TemplateText* current_ = nullptr;
};

}  // namespace

Text parse(const base::SourcePtr& source) { return Parser(source).run(); }

}  // namespace tyne::compilers::dfg
