#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "base/random.h"
#include "tests/support/generators/sasl_model.h"

namespace tyne::tests::sasl {
namespace {

/// A function takes a number and gives one. A list may be endless.
enum class Type : std::uint8_t { number, list, function };

constexpr const char* prelude =
    R"(def take n l = if n <= 0 or l = nil then nil else hd l : take (n - 1) (tl l)
def map f l = if l = nil then nil else f (hd l) : map f (tl l)
def sum l = if l = nil then 0 else hd l + sum (tl l)
def from n = n : from (n + 1)
def plus a b = a + b
def twice f x = f (f x)
.
)";

class Generator {
 public:
  explicit Generator(std::uint64_t seed) : random_(seed) {}

  std::string program() { return prelude + fill("[$n, take 4 $l, $f $n]", 5); }

 private:
  struct Variable {
    std::string name;
    Type type;
  };

  std::string pick(const std::vector<std::string>& choices) {
    return choices[random_.below(choices.size())];
  }

  /// Fills `$n`, `$l`, `$f` and `$c` with a number, a list, a function and a condition.
  std::string fill(const std::string& form, int depth) {
    std::string text;
    for (std::size_t i = 0; i < form.size(); ++i) {
      if (form[i] != '$') {
        text += form[i];
      } else if (form[++i] == 'c') {
        text += fill(pick({"($n < $n)", "($n = $n)", "($n >= $n and not ($n = 1))",
                           "($n ~= $n or $n > 2)", "(take 2 $l = take 2 $l)"}),
                     depth - 1);
      } else {
        const auto type = static_cast<Type>(std::string_view("nlf").find(form[i]));
        text += "(" + expression(type, depth - 1) + ")";
      }
    }
    return text;
  }

  std::string leaf(Type type) {
    std::vector<std::string> names;
    for (const Variable& variable : scope_) {
      if (variable.type == type) names.push_back(variable.name);
    }
    if (!names.empty() && random_.below(5) > 0) return pick(names);
    if (type == Type::number) return std::to_string(random_.below(7));
    return type == Type::list ? pick({"from 2", "[3, 1, 4]", "[5, 9]"}) : "plus 1";
  }

  std::string expression(Type type, int depth) {
    if (depth <= 0 || random_.below(8) == 0) return leaf(type);
    if (random_.below(3) == 0) return where(type, depth);
    const std::vector<std::vector<std::string>> forms{
        {"$n + $n", "$n - $n", "$n * $n", "-$n", "if $c then $n else $n", "hd $l", "$f $n", "$f $n",
         "sum (take 3 $l)"},
        {"$n : $l", "$n : $l", "tl $l", "map $f $l", "from $n", "[$n, $n]",
         "if $c then $l else $l"},
        {"plus $n", "twice $f", "if $c then $f else $f"}};
    return fill(pick(forms[static_cast<std::size_t>(type)]), depth);
  }

  std::string declare(Type type) {
    return scope_.emplace_back(Variable{fmt::format("v{}", names_++), type}).name;
  }

  /// `form` with {0} and {1} for two new names, {2} and {3} for parameters.
  struct Shape {
    std::string form;
    std::vector<Type> defines;
    std::vector<Type> parameters;
  };

  std::string definition(int depth) {
    using enum Type;
    static const std::vector<Shape> shapes{
        {"{0} = $n", {number}, {}},
        {"{0} : {1} = $l", {number, list}, {}},
        {"{0} = $n : {1}; {1} = $n : map $f {0}", {list, list}, {}},
        {"{0} {2} = $n", {function}, {number}},
        {"{0} {2} = if {2} <= 0 or {2} > 4 then $n else $n + {0} ({2} - 1)", {function}, {number}},
        {"{0} {2} = if {2} <= 0 then $n else {1} ({2} - 1); {1} {2} = {0} ({2} - 2) - $n",
         {function, function},
         {number}},
        {"{0} = g{0} $l; g{0} ({2} : {3}) = $n", {number}, {number, list}},
        {"{0} = g{0} $f; g{0} {2} {3} = $n", {function}, {function, number}}};
    const Shape& shape = shapes[random_.below(shapes.size())];
    const std::size_t outer = scope_.size();
    std::vector<std::string> names(4);
    for (std::size_t i = 0; i < shape.defines.size(); ++i) names[i] = declare(shape.defines[i]);
    const std::vector<Variable> after = scope_;
    // Most free uses of the names being defined would never end.
    if (random_.below(10) > 0) scope_.resize(outer);
    const std::string form = shape.form;
    const std::size_t with_parameters = std::min(form.find("{2}"), form.size());
    std::string text = fill(form.substr(0, with_parameters), depth);
    for (std::size_t i = 0; i < shape.parameters.size(); ++i)
      names[2 + i] = declare(shape.parameters[i]);
    text += fill(form.substr(with_parameters), depth);
    scope_ = after;
    return fmt::format(fmt::runtime(text), names[0], names[1], names[2], names[3]);
  }

  std::string where(Type type, int depth) {
    const std::size_t outer = scope_.size();
    std::string definitions = definition(depth);
    // A later definition goes first, so the compiler has to order them.
    while (random_.below(3) == 0) definitions.insert(0, definition(depth) + "; ");
    const std::string body = expression(type, depth - 1);
    scope_.resize(outer);
    return fmt::format("({}) where {}", body, definitions);
  }

  base::Random random_;
  std::vector<Variable> scope_;
  int names_ = 0;
};

}  // namespace

std::string generate(std::uint64_t seed) { return Generator(seed).program(); }

}  // namespace tyne::tests::sasl
