#include "isa/opcodes/graphs/haskell_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <variant>

#include "isa/opcodes/graphs/normal_form.h"
#include "isa/tag.h"

namespace tyne::isa::opcodes {
namespace {

using Term = NormalForm::Term;

/// The precedences above which a minus sign, and an application, need parentheses.
constexpr std::uint32_t of_minus = 6;
constexpr std::uint32_t of_application = 10;

std::string escaped(char32_t c, char quote) {
  if (c == static_cast<char32_t>(quote) || c == U'\\') return {'\\', static_cast<char>(c)};
  if (c >= U'\a' && c <= U'\r') return {'\\', "abtnvfr"[c - U'\a']};
  if (c < U' ') return fmt::format("\\{}", control_names[c]);
  if (c == 0x7F) return "\\DEL";
  return c > 0x7F ? fmt::format("\\{}", std::uint32_t{c}) : std::string(1, static_cast<char>(c));
}

std::string string_text(const std::vector<Term>& characters) {
  std::string text = "\"";
  char32_t last = 0;
  for (const Term& each : characters) {
    const auto c = static_cast<char32_t>(each.head.bits());
    const bool runs_on = (last > 0x7F && c >= U'0' && c <= U'9') || (last == 0x0E && c == U'H');
    text += (runs_on ? "\\&" : "") + escaped(c, '"');
    last = c;
  }
  return text + '"';
}

/// With an exponent, unless it is from 0.1 to ten million.
std::string real_text(double value) {
  const double size = std::abs(value);
  if (size == 0 || (size >= 0.1 && size < 1e7)) return value_text(Word::real(value));
  std::string text;
  for (int digits = 1; text.empty() || std::strtod(text.c_str(), nullptr) != value; ++digits)
    text = fmt::format("{:.{}e}", value, digits);
  const std::size_t e = text.find('e');
  return fmt::format("{}e{}", text.substr(0, e), std::stoi(text.substr(e + 1)));
}

class Shower {
 public:
  explicit Shower(Execution& execution) : x_(execution), form_(execution) {}

  std::optional<std::string> run(Word root) && {
    push(root, 0);
    while (whole_ && !pending_.empty()) {
      const Piece piece = std::move(pending_.back());
      pending_.pop_back();
      if (const auto* text = std::get_if<std::string>(&piece)) {
        form_.text += *text;
      } else {
        write(std::get<Operand>(piece));
      }
    }
    return whole_ ? std::optional(form_.whole_text()) : std::nullopt;
  }

 private:
  struct Operand {
    Term term;
    /// Of what it stands in.
    std::uint32_t precedence = 0;
  };
  using Piece = std::variant<std::string, Operand>;

  Term read(Word word) {
    std::optional<Term> term = form_.read(word);
    whole_ = whole_ && term.has_value();
    return std::move(term).value_or(Term{Word::integer(0)});
  }
  void push(Word word, std::uint32_t precedence) {
    pending_.emplace_back(Operand{read(word), precedence});
  }

  [[nodiscard]] Tag tag_of(const Term& term) const {
    return term.head.is(Kind::atom) ? Tag::read(x_.atoms().text(term.head.name())) : Tag{"?"};
  }
  [[nodiscard]] bool is_link(const Term& term) const {
    return term.fields.size() == 2 && tag_of(term).name == list_tag.name;
  }

  /// A constructor without a name, in the last field, holds further ones.
  std::vector<Term> fields_of(Term term) {
    std::vector<Term> all;
    do {
      if (!all.empty()) {
        term = std::move(all.back());
        all.pop_back();
      }
      for (const Word field : term.fields) all.push_back(read(field));
    } while (!all.back().fields.empty() && tag_of(all.back()).name.empty());
    return all;
  }

  /// Writes `before` now, and the rest in its turn.
  void write_all(std::string_view before, std::vector<Term> terms, const std::string& between,
                 const char* after, std::uint32_t precedence) {
    form_.text += before;
    pending_.emplace_back(after);
    for (std::size_t i = terms.size(); i-- > 0;) {
      pending_.emplace_back(Operand{std::move(terms[i]), precedence});
      if (i > 0) pending_.emplace_back(between);
    }
  }

  void write(const Operand& operand) {
    const auto& [term, around] = operand;
    if (is_link(term)) return write_list(term);
    if (term.head.is(Kind::variable)) return form_.write_variable(term.head);
    if (term.fields.empty()) {
      form_.text += leaf_text(term, around);
      return;
    }
    const Tag tag = tag_of(term);
    if (tag.name.starts_with("(,")) return write_all("(", fields_of(term), ",", ")", 0);
    const bool infix = tag.precedence && term.fields.size() == 2;
    const std::uint32_t own = infix ? *tag.precedence : of_application;
    const std::string open = around > own ? "(" : "";
    write_all(infix ? open : fmt::format("{}{} ", open, tag.name), fields_of(term),
              infix ? fmt::format(" {} ", tag.name) : " ", around > own ? ")" : "", own + 1);
  }

  [[nodiscard]] std::string leaf_text(const Term& term, std::uint32_t around) const {
    const Word word = term.head;
    if (word.is(Kind::atom)) return std::string(tag_of(term).name);
    if (word.is(Kind::boolean)) return word.bits() != 0 ? "True" : "False";
    if (word.is(Kind::character))
      return "'" + escaped(static_cast<char32_t>(word.bits()), '\'') + "'";
    const std::string text = word.is(Kind::real) ? real_text(word.as_real()) : value_text(word);
    return text.starts_with('-') && around > of_minus ? "(" + text + ")" : text;
  }

  void write_list(Term rest) {
    std::vector<Term> elements;
    for (; is_link(rest); rest = read(rest.fields[1])) elements.push_back(read(rest.fields[0]));
    if (tag_of(rest).name != empty_list_tag.name) {
      elements.push_back(std::move(rest));
      return write_all("(", std::move(elements), ":", ")", of_minus);
    }
    if (std::ranges::all_of(elements,
                            [](const Term& each) { return each.head.is(Kind::character); })) {
      form_.text += string_text(elements);
    } else {
      write_all("[", std::move(elements), ",", "]", 0);
    }
  }

  Execution& x_;
  NormalForm form_;
  std::vector<Piece> pending_;
  bool whole_ = true;
};

}  // namespace

std::optional<std::string> haskell_text(Execution& x, Word value) { return Shower(x).run(value); }

}  // namespace tyne::isa::opcodes
