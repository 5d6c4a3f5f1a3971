#include "tests/support/generators/curry_generator.h"

#include <fmt/format.h>

#include <vector>

#include <array>
#include "base/random.h"
#include "base/text.h"

namespace tyne::tests::curry {
namespace {

/// Each type is a letter: integer, boolean, list of integers, pair of them, wide, function.
constexpr std::string_view types = "iiibllpwf";

/// In a form, `$t` is an expression of type t, `@t` a new variable, and `^t` one that is in scope
/// only after the next `$`.
const std::vector<std::string_view>& forms_of(char type) {
  static const std::vector<std::string_view> integers{"$i + $i",
                                                      "$i - $i",
                                                      "$i * 2",
                                                      "$i `mod` 7",
                                                      "$i `div` (-3)",
                                                      "$f $i",
                                                      "length $l",
                                                      "sum $l",
                                                      "fst $p",
                                                      "max $i $i",
                                                      "foldr (\\@i @i -> $i) 0 [1, 2]",
                                                      "seq $i $i",
                                                      "const $i (1 `div` 0)"};
  static const std::vector<std::string_view> truths{"$i < $i",  "$l == $l", "$l <= $l",
                                                    "$w > $w",  "$p /= $p", "$b && $b",
                                                    "$b || $b", "not $b",   "null $l"};
  static const std::vector<std::string_view> lists{"$i : $l",
                                                   "[$i, $i]",
                                                   "map $f $l",
                                                   "$l ++ $l",
                                                   "take 3 (iterate $f $i)",
                                                   "filter (> $i) $l",
                                                   "let ring = $i : ring in take 2 ring",
                                                   "[x + $i | x <- $l, $b]",
                                                   "zipWith (-) $l $l"};
  static const std::vector<std::string_view> pairs{"($i, $i)", "divMod $i 3"};
  static const std::vector<std::string_view> wides{"W $i $b $i $i $l $i $i $i", "V $i", "$i :+ $w",
                                                   "(W 1 True 2 3 $l) $i 4 $i"};
  static const std::vector<std::string_view> functions{"\\@i -> $i", "(+ $i)", "($i -)", "$f . $f"};
  const std::array all{&integers, &truths, &lists, &pairs, &wides, &functions};
  return *all[std::string_view("iblpwf").find(type)];
}

class Generator {
 public:
  Generator(std::uint64_t seed, Effects effects) : random_(seed), effects_(effects) {}

  std::string run() {
    std::string text =
        "data W = U | V Int | Int :+ W | W Int Bool Int Int [Int] Int Int Int deriving (Eq, Ord, "
        "Show)\ninfixr 5 :+\n";
    for (std::uint64_t i = 0, count = 2 + random_.below(4); i < count; ++i)
      text += base::joined(define(3), "\n") + "\n";
    return text + "main = " + filled("($i, $l, $w, $b)", 'i', 3) + "\n";
  }

 private:
  struct Named {
    std::string name;
    char type = 'i';
    std::string parameters{};
  };

  bool chance(std::uint64_t in) { return random_.below(in) == 0; }
  template <class Items>
  auto one_of(const Items& items) {
    return items[random_.below(items.size())];
  }
  std::string introduce(char type) {
    return scope_.emplace_back(Named{fmt::format("v{}", ++names_), type}).name;
  }

  /// `?` is the type of the whole.
  std::string filled(std::string_view form, char type, int depth) {
    const std::size_t outer = scope_.size();
    std::string text;
    std::vector<Named> later;
    for (std::size_t at = 0; at < form.size(); ++at) {
      const char mark = form[at];
      if (mark != '$' && mark != '@' && mark != '^') {
        text += mark;
        continue;
      }
      const char wanted = form[++at] == '?' ? type : form[at];
      text += mark == '$' ? expression(wanted, depth - 1) : introduce(wanted);
      if (mark == '$') scope_.insert(scope_.end(), later.begin(), later.end());
      if (mark != '^') continue;
      later.push_back(scope_.back());
      scope_.pop_back();
    }
    scope_.resize(outer);
    return text;
  }

  std::string leaf(char type) {
    for (int tries = 0; tries < 8 && !scope_.empty(); ++tries) {
      const Named& each = one_of(scope_);
      if (each.type == type && each.parameters.empty()) return each.name;
    }
    const std::array<std::string, 6> all{
        std::to_string(random_.below(5)), chance(2) ? "True" : "False",
        chance(3) ? "[]" : "[2, 0, 1]",   "(1, 0)",
        chance(2) ? "U" : "(V 1)",        "negate"};
    return all[std::string_view("iblpwf").find(type)];
  }

  /// Of a function in scope, which may lack its last argument; empty if none is found.
  std::string call(char type, int depth) {
    for (int tries = 0; tries < 12 && !scope_.empty(); ++tries) {
      const Named each = one_of(scope_);
      const bool partial = type == 'f' && each.type == 'i' && each.parameters.ends_with('i');
      if (each.parameters.empty() || (each.type != type && !partial)) continue;
      std::string form = each.name;
      const std::size_t given = each.parameters.size() - (partial ? 1 : 0);
      const std::size_t hidden = chance(3) ? random_.below(given + 1) : given + 1;
      for (std::size_t i = 0; i < given; ++i) {
        if (i == hidden) form = fmt::format("head [{}]", form);
        form += fmt::format(" ${}", each.parameters[i]);
      }
      return filled(form, type, depth);
    }
    return "";
  }

  std::string effect(char type, int depth) {
    if (effects_ == Effects::printing) return filled("emitInt $i $?", type, depth);
    constexpr std::array forms{"$? ? $?", "$? ? failed", "if $b then $? else failed",
                               "let c free in (not c =:= $b) &> $?",
                               "let n free in (n + 1 =:= 3 & n =:= 2) &> $?"};
    return filled(one_of(forms), type, depth);
  }

  std::string expression(char type, int depth) {
    if (depth <= 0 || chance(8)) return leaf(type);
    std::string text;
    if (effects_ != Effects::none && chance(9)) return "(" + effect(type, depth) + ")";
    if (chance(3)) text = call(type, depth);
    if (text.empty() && chance(12)) {
      const std::size_t outer = scope_.size();
      text = "let { " + base::joined(define(depth - 1), "; ") + " } in ";
      text += expression(type, depth - 1);
      scope_.resize(outer);
    }
    constexpr std::array anywhere{"if $b then $? else $?",
                                  "let ^i = $i in $?",
                                  "let ^l = $l in $?",
                                  "let (^i, ^i) = $p in $?",
                                  "case $l of { [] -> $?; @i : @l -> $? }",
                                  "case $i of { 0 -> $?; 1 -> $?; @i -> $? }",
                                  "case $w of { U -> $?; V 1 -> $?; other -> $? }"};
    if (text.empty())
      text = filled(chance(3) ? one_of(anywhere) : one_of(forms_of(type)), type, depth);
    return "(" + text + ")";
  }

  std::string pattern(char type) {
    if (type == 'f' || !chance(3)) return chance(6) ? "_" : introduce(type);
    std::string text;
    const std::array<std::array<std::string_view, 3>, 5> forms{
        {{"0", "1", "(-1)"},
         {"True", "False", "True"},
         {"[]", "(I : L)", "[I, I]"},
         {"(I, I)", "~(I, I)", "(I, I)"},
         {"(V I)", "(I :+ U)", "(W I _ I I L I I I)"}}};
    const std::string_view form = one_of(forms[std::string_view("iblpw").find(type)]);
    for (const char c : form) {
      const char part = c == 'I' ? 'i' : 'l';
      if (c != 'I' && c != 'L') {
        text += c;
      } else {
        text += form.starts_with('~') ? introduce(part) : pattern(part);
      }
    }
    return text;
  }

  /// The rules of a new function. One whose first parameter is a list may call itself on the tail.
  std::vector<std::string> define(int depth) {
    Named made{fmt::format("g{}", ++names_), one_of(types)};
    for (std::uint64_t i = 0, count = 1 + random_.below(chance(3) ? 9 : 3); i < count; ++i)
      made.parameters += one_of(types);
    std::vector<std::string> rules;
    const std::size_t outer = scope_.size();
    for (std::uint64_t left = 1 + random_.below(3); left-- > 0; scope_.resize(outer)) {
      const bool recurs = made.parameters[0] == 'l' && left > 0;
      std::string text = made.name;
      for (const char each : made.parameters) {
        if (recurs && text == made.name) {
          const std::string tail = introduce('l');
          text += fmt::format(" ({} : {})", introduce('i'), tail);
          scope_.push_back(
              {fmt::format("({} {})", made.name, tail), made.type, made.parameters.substr(1)});
        } else {
          text += " " + (left == 0 ? introduce(each) : pattern(each));
        }
      }
      const bool guarded = left > 0 && chance(2);
      rules.push_back(text + filled(guarded ? " | $b = $?" : " = $?", made.type, depth + 1));
    }
    scope_.push_back(made);
    return rules;
  }

  base::Random random_;
  Effects effects_;
  std::vector<Named> scope_;
  int names_ = 0;
};

}  // namespace

std::string generate(std::uint64_t seed, Effects effects) { return Generator(seed, effects).run(); }

}  // namespace tyne::tests::curry
