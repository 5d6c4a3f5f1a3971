#include "isa/logic/writer.h"

#include <fmt/format.h>

#include <cmath>
#include <variant>

#include "base/escapes.h"
#include "base/text.h"

namespace tyne::isa::logic {
namespace {

constexpr std::size_t longest_text = std::size_t{1} << 24U;
constexpr std::size_t longest_brief = 80;

template <class Test>
bool all_of(std::string_view text, Test test) {
  for (; !text.empty(); text.remove_prefix(base::first_code_point(text).length)) {
    if (base::first_code_point(text).length == 0 || !test(base::first_code_point(text).value))
      return false;
  }
  return true;
}

bool needs_quotes(std::string_view name) {
  if (name == "!" || name == ";" || name == "{}") return false;
  if (name.empty() || name == "." || name.starts_with("/*")) return true;
  const char32_t first = base::first_code_point(name).value;
  if (is_symbol_character(first)) return !all_of(name, is_symbol_character);
  return starts_variable(first) || (first >= '0' && first <= '9') ||
         !all_of(name, is_name_character);
}

bool is_alphanumeric(char c) {
  return static_cast<unsigned char>(c) >= 0x80 || is_name_character(static_cast<char32_t>(c));
}

/// Works from a stack of its own, since a term may be nested a million deep.
class Writer {
 public:
  Writer(TermSource& terms, Style style)
      : terms_(terms), style_(style), atoms_(terms.atoms), operators_(terms.operators) {}

  /// Stops once the text is longer than `limit`.
  std::string write(Word root, std::size_t limit) {
    root_ = root;
    tasks_.emplace_back(Term{root, max_priority, false});
    while (!tasks_.empty() && text_.size() <= limit) {
      const Task task = std::move(tasks_.back());
      tasks_.pop_back();
      std::visit([this](const auto& each) { perform(each); }, task);
    }
    return std::move(text_);
  }

 private:
  struct Term {
    Word word;
    int priority;
    bool operand;
  };
  /// What follows an element of a list.
  struct Tail {
    Word word;
  };
  struct Text {
    std::string text;
    /// An operator, which a bracket after it would turn into a functor.
    bool apart = false;
  };
  using Task = std::variant<Term, Tail, Text>;

  void then(std::initializer_list<Task> tasks) {
    tasks_.insert(tasks_.end(), std::rbegin(tasks), std::rend(tasks));
  }

  /// A space goes in only where two lexemes would otherwise be read as one.
  void put(std::string_view next) {
    if (next.empty()) return;
    if (!text_.empty()) {
      const auto symbol = [](char c) { return is_symbol_character(static_cast<char32_t>(c)); };
      const char last = text_.back();
      const char first = next.front();
      const bool sign = (last == '-' || last == '+') && first >= '0' && first <= '9';
      if ((is_alphanumeric(last) && is_alphanumeric(first)) || (symbol(last) && symbol(first)) ||
          (last == '\'' && first == '\'') || (apart_ && (sign || first == '(' || first == '{'))) {
        text_ += ' ';
      }
    }
    text_ += next;
    apart_ = false;
  }

  [[nodiscard]] std::string name(AtomId atom) const {
    return atom_text(atoms_, atom, style_ != Style::write);
  }

  void perform(const Text& task) {
    put(task.text);
    apart_ = task.apart;
  }

  void perform(const Tail& task) {
    const Word rest = terms_.resolve(task.word);
    if (is_structure(rest) && terms_.functor(rest) == cons_functor) {
      cell(",", rest);
    } else if (rest == nil_word) {
      put("]");
    } else {
      then({Text{"|"}, Term{rest, argument_priority, false}, Text{"]"}});
    }
  }

  void perform(const Term& task) {
    const Word term = terms_.resolve(task.word);
    if (is_variable(term)) {
      put(fmt::format("_G{}", terms_.number_of(term)));
    } else if (is_number(term)) {
      put(number_text(term));
    } else if (is_structure(term)) {
      structure(term, task.priority);
    } else if (task.operand && operators_[atoms_.text(term.name())].any()) {
      then({Text{"("}, Text{name(term.name())}, Text{")"}});
    } else {
      put(name(term.name()));
    }
  }

  void cell(std::string_view before, Word list) {
    terms_.note_walk(root_, ++structures_);
    put(before);
    then(
        {Term{terms_.argument(list, 1), argument_priority, false}, Tail{terms_.argument(list, 2)}});
  }

  void structure(Word term, int priority) {
    const Word functor = terms_.functor(term);
    if (functor == cons_functor) {
      cell("[", term);
      return;
    }
    terms_.note_walk(root_, ++structures_);
    if (functor.arity() <= 2 && special(term, functor, priority)) return;
    put(name(functor.name()));
    text_ += '(';
    for (std::uint32_t n = functor.arity(); n > 0; --n) {
      then({Term{terms_.argument(term, n), argument_priority, false},
            Text{n == functor.arity() ? ")" : ","}});
    }
  }

  /// Braces, numbered variables and operators.
  bool special(Word term, Word functor, int priority) {
    const std::string& text = atoms_.text(functor.name());
    const bool unary = functor.arity() == 1;
    if (unary && text == "{}") {
      then({Text{"{"}, Term{terms_.argument(term, 1), max_priority, false}, Text{"}"}});
      return true;
    }
    if (style_ == Style::canonical) return false;
    if (unary && text == "$VAR") return numbered(terms_.resolve(terms_.argument(term, 1)));
    const OperatorUses uses = operators_[text];
    const Operator unary_use = uses.prefix ? uses.prefix : uses.postfix;
    const Operator op = unary ? unary_use : uses.infix;
    if (!op) return false;
    if (op.priority > priority) {
      put("(");
      then({Text{")"}});
    }
    const std::string sign = text == "," || text == "|" ? text : name(functor.name());
    const Word first = terms_.argument(term, 1);
    if (!unary) {
      then({Term{first, op.left, true}, Text{sign, is_alphanumeric(sign.back())},
            Term{terms_.argument(term, 2), op.right, true}});
    } else if (uses.prefix) {
      then({Text{sign, true}, Term{first, op.right, true}});
    } else {
      then({Term{first, op.left, true}, Text{sign}});
    }
    return true;
  }

  bool numbered(Word number) {
    constexpr std::int64_t letters = 26;
    if (!number.is(Kind::integer) || number.as_integer() < 0) return false;
    const std::int64_t round = number.as_integer() / letters;
    put(static_cast<char>('A' + number.as_integer() % letters) +
        (round > 0 ? std::to_string(round) : ""));
    return true;
  }

  TermSource& terms_;
  Style style_;
  const Atoms& atoms_;
  const Operators& operators_;
  Word root_;
  std::vector<Task> tasks_;
  std::string text_;
  bool apart_ = false;
  std::size_t structures_ = 0;
};

class InMemory final : public TermSource {
 public:
  explicit InMemory(Terms& terms)
      : TermSource(terms.memory().execution().atoms(), terms.memory().code().operators),
        terms_(terms) {}

  Word resolve(Word term) override { return terms_.resolve(term); }
  Word functor(Word structure) override { return terms_.functor(structure); }
  Word argument(Word structure, std::uint32_t n) override { return terms_.argument(structure, n); }
  void note_walk(Word root, std::size_t structures) override { terms_.note_walk(root, structures); }

  /// Its stamp, which is the same wherever it is written; without stamps, its first place.
  std::uint64_t number_of(Word variable) override {
    variable = terms_.store(variable, Terms::Mode::own);
    WordMap& seen = terms_.memory().scratch().named;
    if (seen.find(variable) == nullptr)
      seen.add(variable, Word::integer(static_cast<std::int64_t>(seen.size()) + 1));
    return terms_.memory().code().stamps ? raw(variable.address().location())
                                         : seen.find(variable)->value.bits();
  }

 private:
  Terms& terms_;
};

}  // namespace

std::string term_text(Terms& terms, Word term, Style style) {
  InMemory source(terms);
  return term_text(source, term, style);
}

std::string term_text(TermSource& source, Word term, Style style) {
  std::string text = Writer(source, style).write(term, longest_text);
  if (text.size() > longest_text) throw Trouble("the text of this term is longer than 16 MiB");
  return text;
}

std::string brief(Terms& terms, Word term) {
  InMemory source(terms);
  const std::string text = Writer(source, Style::writeq).write(term, longest_brief);
  return base::printable(text.substr(0, longest_brief)) +
         (text.size() > longest_brief ? "..." : "");
}

std::string atom_text(const Atoms& atoms, AtomId atom, bool quoted) {
  const std::string& text = atoms.text(atom);
  return quoted && atom != nil_atom && needs_quotes(text) ? base::single_quoted(text) : text;
}

std::string number_text(Word number) {
  constexpr double least_with_exponent = 1e15;
  std::string text = value_text(number);
  if (number.is(Kind::real) && std::isfinite(number.as_real()) &&
      std::abs(number.as_real()) >= least_with_exponent && text.find('e') == std::string::npos) {
    // Sixteen digits before the point, which move behind it.
    const std::size_t first = text.starts_with('-') ? 1 : 0;
    std::erase(text, '.');
    text.insert(first + 1, ".");
    text.resize(std::max(text.find_last_not_of('0') + 1, first + 3));
    return text + "e+15";
  }
  if (const std::size_t at = text.find("e-0"); at != std::string::npos) text.erase(at + 2, 1);
  return text;
}

}  // namespace tyne::isa::logic
