#include "sim/sweep/table/formula.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "base/diagnostic.h"
#include "base/text.h"
#include "base/utility.h"
#include "isa/word.h"
#include "sim/sweep/table/estimate.h"

namespace tyne::sim::sweep {

void Tally::add(const Tally& other) {
  least = count == 0 ? other.least : std::min(least, other.least);
  most = count == 0 ? other.most : std::max(most, other.most);
  count += other.count;
  sum += other.sum;
}

class Formula::Parser {
 public:
  Parser(std::string_view text, Formula& formula) : text_(text), made_(formula) {}

  void parse() {
    terms();
    if (next() == ')') fail(at_, "this ')' closes nothing");
    if (at_ < text_.size()) unexpected("+, -, * or /");
  }

 private:
  [[noreturn]] static void fail(std::size_t offset, std::string text) {
    throw Mistake{offset, std::move(text)};
  }
  [[noreturn]] void unexpected(std::string_view wanted) const {
    if (at_ == text_.size()) fail(at_, fmt::format("the formula ends where it needs {}", wanted));
    const char32_t c = base::first_code_point(text_.substr(at_)).value;
    if (c >= 0x80) fail(at_, base::stray_character(c));
    const bool power = c == '^' || (c == '*' && at_ > 0 && text_[at_ - 1] == '*');
    fail(at_,
         fmt::format("the formula needs {} here, not {}{}", wanted, base::quoted(text_.substr(at_)),
                     power ? "; write a power as a product" : ""));
  }

  [[nodiscard]] char at(std::size_t i) const { return i < text_.size() ? text_[i] : '\0'; }
  static bool is_digit(char c) { return c >= '0' && c <= '9'; }
  static bool is_letter(char c) {
    return std::isalpha(static_cast<unsigned char>(c)) != 0 || c == '_';
  }
  /// After any blanks.
  char next() {
    at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size());
    return at(at_);
  }
  bool take(char c) {
    const bool found = next() == c;
    if (found) ++at_;
    return found;
  }
  void close(std::size_t opened) {
    if (take(')')) return;
    if (at_ == text_.size()) fail(opened, "this '(' is not closed");
    unexpected("+, -, *, / or ')'");
  }

  void terms() {
    factors();
    for (char sign = 0; take(sign = '+') || take(sign = '-');) {
      factors();
      made_.steps_.push_back({sign == '+' ? Operation::plus : Operation::minus, 2});
    }
  }
  void factors() {
    operand();
    for (char sign = 0; take(sign = '*') || take(sign = '/');) {
      operand();
      made_.steps_.push_back({sign == '*' ? Operation::times : Operation::over, 2});
    }
  }

  void operand() {
    constexpr std::size_t deepest = 64;
    if (++depth_ > deepest) fail(at_, fmt::format("this is nested more than {} deep", deepest));
    const char first = next();
    const std::size_t start = at_;
    if (take('-')) {
      made_.steps_.push_back({Operation::number});
      operand();
      made_.steps_.push_back({Operation::minus, 2});
    } else if (take('(')) {
      terms();
      close(start);
    } else if (is_digit(first) || (first == '.' && is_digit(at(at_ + 1)))) {
      number();
    } else {
      const Name found = name();
      next() == '(' ? call(found) : use(found, false);
    }
    --depth_;
  }

  void number() {
    const std::size_t start = at_;
    const auto signs_exponent = [this] {
      return (at(at_) == '-' || at(at_) == '+') && (at(at_ - 1) == 'e' || at(at_ - 1) == 'E');
    };
    while (is_digit(at(at_)) || is_letter(at(at_)) || at(at_) == '.' || signs_exponent()) ++at_;
    const std::string_view written = text_.substr(start, at_ - start);
    const std::optional<isa::Word> value = isa::parse_value(isa::Kind::real, written);
    if (!value) fail(start, base::quoted(written) + " is no number");
    made_.steps_.push_back({Operation::number, 0, value->as_real()});
  }

  /// Beside a dot a star cannot be a product's, except before a number such as .5.
  [[nodiscard]] bool continues_name() const {
    const char c = at(at_);
    if (c == '*') return at(at_ - 1) == '.' || (at(at_ + 1) == '.' && !is_digit(at(at_ + 2)));
    return is_letter(c) || is_digit(c) || c == '.' || c == '[';
  }
  void skip_to(char closer) {
    const std::size_t found = text_.find(closer, at_ + 1);
    if (found == std::string_view::npos) fail(at_, fmt::format("this '{}' is not closed", at(at_)));
    at_ = found;
  }
  Name name() {
    const char first = next();
    const std::size_t start = at_;
    if (first == '`') {
      skip_to('`');
      const std::size_t end = at_++;
      return {std::string(text_.substr(start + 1, end - start - 1)), start};
    }
    if (!is_letter(first)) unexpected("a number, a name or '('");
    for (; continues_name(); ++at_) {
      if (at(at_) == '[') skip_to(']');
    }
    const std::string written(text_.substr(start, at_ - start));
    return {written, start, written.find('*') != std::string::npos};
  }

  void use(const Name& found, bool gathered) {
    if (found.pattern && !gathered) {
      fail(found.offset, base::quoted(found.text) +
                             " names many numbers, so it must stand alone in sum(), mean(), min() "
                             "or max()");
    }
    made_.names_.push_back(found);
    made_.steps_.push_back({Operation::name});
  }

  void call(const Name& function) {
    const std::vector<std::string> known{"sum", "mean", "min", "max"};
    const auto found = std::ranges::find(known, function.text);
    if (found == known.end()) {
      fail(function.offset, fmt::format("a function must be {}, not {}{}",
                                        base::alternatives(known), base::quoted(function.text),
                                        base::suggestion(base::lower_case(function.text), known)));
    }
    const std::size_t opened = at_++;
    Step step{static_cast<Operation>(base::raw(Operation::sum) + (found - known.begin()))};
    do {
      argument();
      ++step.arguments;
    } while (take(','));
    close(opened);
    made_.steps_.push_back(step);
  }
  void argument() {
    if (is_letter(next())) {
      const Name found = name();
      if (next() == ',' || next() == ')' || at_ == text_.size()) return use(found, true);
      at_ = found.offset;
    }
    terms();
  }

  std::string_view text_;
  Formula& made_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
};

Formula::Formula(std::string_view text) { Parser(text, *this).parse(); }

double Formula::result_of(const Step& step, const Tally* arguments) {
  Tally all;
  for (std::size_t i = 0; i < step.arguments; ++i) all.add(arguments[i]);
  switch (step.operation) {
    case Operation::plus:
    case Operation::sum: return all.sum;
    case Operation::minus: return arguments[0].sum - arguments[1].sum;
    case Operation::times: return arguments[0].sum * arguments[1].sum;
    case Operation::over:
      return arguments[1].sum == 0 ? no_number : arguments[0].sum / arguments[1].sum;
    case Operation::mean: return all.sum / static_cast<double>(all.count);
    case Operation::min: return all.least;
    case Operation::max: return all.most;
    default: return step.number;
  }
}

double Formula::evaluate(const std::vector<Tally>& operands) const {
  std::vector<Tally> stack;
  auto operand = operands.begin();
  for (const Step& step : steps_) {
    const std::size_t below = stack.size() - step.arguments;
    const Tally result = step.operation == Operation::name
                             ? *operand++
                             : Tally::of(result_of(step, stack.data() + below));
    if (result.count == 0 || !std::isfinite(result.sum)) return no_number;
    stack.resize(below);
    stack.push_back(result);
  }
  return stack.back().sum;
}

}  // namespace tyne::sim::sweep
