#include "isa/assembly/assembler.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "base/lexer.h"
#include "base/text.h"
#include "isa/assembly/directives.h"
#include "isa/assembly/linker.h"
#include "isa/logic/code.h"
#include "isa/logic/numerals.h"

namespace tyne::isa {
namespace {

using base::Lexeme;
using Names = std::map<std::string, std::uint32_t, std::less<>>;

constexpr std::uint64_t max_number = max_location / 2;

const base::Lexicon& lexicon() {
  static const base::Lexicon assembly{
      .symbols = {"/", ",", "(", ")", "#", ":", ".", "-", "+", "[]"},
      .aliases = {},
      .comment_open = "{",
      .comment_close = "}",
      .quoted_names = true};
  return assembly;
}

/// Refuses too long a listing before any of it is built. Each line that has a slash outside
/// comments and quotations is an instruction.
void check_lines(const base::SourcePtr& source) {
  const std::string_view text = source->text();
  std::size_t instructions = 0;
  bool counted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '/' && !std::exchange(counted, true))
      check_length(++instructions, source, static_cast<base::Position>(at));
    const std::size_t start = at;
    if (c == '{') at = std::min(text.find('}', at), text.size());
    if (c == '\'' || c == '"') {
      for (++at; at < text.size() && text[at] != c && text[at] != '\n';)
        at += c == '\'' && text[at] == '\\' ? 2 : 1;
    }
    if (text.substr(start, at - start + 1).find('\n') != std::string_view::npos) counted = false;
  }
}

/// An argument that holds a name or a procedure's number, which may be defined further down.
struct Pending {
  std::uint32_t holder = 0;  // the procedure that the instruction is in
  std::size_t instruction = 0;
  std::size_t argument = 0;
  std::optional<Lexeme> procedure;
  std::optional<Lexeme> label;
};

class Assembler {
 public:
  explicit Assembler(const base::SourcePtr& source)
      : in_(source, lexicon()), listing_{source, {}, {{}}}, labels_(1) {}

  Listing read() {
    while (!in_.at(Lexeme::Kind::end)) {
      if (in_.at("#")) {
        procedure_heading(in_.next().position);
      } else if (in_.accept(".")) {
        directive();
      } else if (in_.at(Lexeme::Kind::integer) && in_.peek(1).starts_line && !is_logic() &&
                 current() == 0 && code().empty()) {
        logic_.record =
            static_cast<std::uint32_t>(number("the length of a record", 0, logic::max_variables));
        listing_.directives.logic.emplace();
      } else {
        while (in_.at(Lexeme::Kind::name) && in_.at(":", 1)) label();
        instruction();
      }
      if (!in_.peek().starts_line) in_.expected("the end of the line");
    }
    for (const Pending& pending : pending_) resolve(pending);
    if (is_logic()) listing_.directives.logic = logic_;
    if (!is_logic()) listing_.directives.operators = logic_.operators;
    return std::move(listing_);
  }

 private:
  [[nodiscard]] std::uint32_t current() const {
    return static_cast<std::uint32_t>(listing_.procedures.size() - 1);
  }
  [[nodiscard]] bool is_logic() const { return listing_.directives.logic.has_value(); }
  std::vector<Draft>& code() { return listing_.procedures.back().code; }

  void define(Names& names, const Lexeme& name, std::size_t number) {
    if (!names.emplace(name.text, static_cast<std::uint32_t>(number)).second) {
      in_.fail(name.position, fmt::format("{} is defined twice", base::quoted(name.text)));
    }
  }

  void procedure_heading(base::Position position) {
    if (in_graph_) in_.fail(position, "no procedure can follow the .graph");
    listing_.procedures.emplace_back();
    labels_.emplace_back();
    if (in_.peek().starts_line || !in_.at(Lexeme::Kind::name)) return;
    listing_.procedures.back().name = in_.peek().text;
    define(procedures_, in_.next(), current());
  }

  void label() {
    define(labels_.back(), in_.next(), code().size());
    in_.next();
  }

  std::size_t one_of(const std::vector<std::string>& words, std::string_view what) {
    return isa::one_of(in_, words, what);
  }
  std::uint64_t number(std::string_view what, std::uint64_t low, std::uint64_t high) {
    return bounded_number(in_, what, low, high);
  }

  void directive() {
    std::vector<std::string> names = common_directives();
    const std::size_t common = names.size();
    names.insert(names.end(), {"prolog", "indexing", "variant", "speculation", "op", "graph",
                               "budget", "counted"});
    const base::Position position = in_.peek().position;
    const std::size_t which = one_of(names, "a directive");
    if (which < common) {
      read_directive(in_, which, assembly_format, listing_.directives);
    } else if (names[which] == "budget") {
      listing_.directives.budget =
          static_cast<std::uint32_t>(number("a number of firings", 0, most_budget));
    } else {
      logic_directive(names[which], position);
    }
  }

  void logic_directive(std::string_view name, base::Position position) {
    if (name == "prolog") logic_.prolog = true;
    if (name == "indexing") logic_.indexing = true;
    if (name == "counted") logic_.counted = true;
    if (name == "variant") logic_.variant = true;
    if (name == "graph") begin_graph(position);
    if (name == "speculation")
      logic_.speculation = static_cast<std::uint32_t>(number("a number of calls", 0, max_number));
    if (name != "op") return;
    logic::OperatorDeclaration& op = logic_.operators.emplace_back();
    op.priority = static_cast<int>(number("a priority", 0, logic::max_priority));
    op.fixity = static_cast<logic::Fixity>(
        one_of({logic::fixity_names.begin(), logic::fixity_names.end()}, "a kind of operator"));
    if (!in_.at(Lexeme::Kind::quoted)) in_.expected("the operator's name in single quotes");
    op.name = in_.unquote(in_.next());
  }

  void begin_graph(base::Position position) {
    if (!is_logic() || current() == 0 || !code().empty())
      in_.fail(position, ".graph must start the last procedure of a logic listing");
    in_graph_ = true;
  }

  /// Logic listings have a set of their own, in which some names recur.
  Opcode opcode() {
    static const auto names = [] {
      std::array<std::vector<std::string>, 2> sets;
      for (const OpcodeRow& each : opcode_table)
        sets[isa::is_logic(each.opcode) ? 1 : 0].emplace_back(each.name);
      return sets;
    }();
    if (is_logic() && !in_graph_)
      return opcode_table[names[0].size() + one_of(names[1], "an opcode of logic listings")].opcode;
    if (std::ranges::count(names[1], in_.peek().text) >
        std::ranges::count(names[0], in_.peek().text)) {
      in_.fail(in_.peek().position,
               "this opcode is for logic listings, which start with the length of the question's "
               "record");
    }
    return opcode_table[one_of(names[0], "an opcode")].opcode;
  }

  void instruction() {
    Draft draft;
    draft.origin.position = in_.peek().position;
    if (in_.at("d") || in_.at("r") || in_.at("dr") || in_.at("rd")) {
      const std::string_view flags = in_.next().text;
      draft.demands = flags != "r";
      draft.retain = flags != "d";
    }
    if (!in_.accept("/")) in_.expected("an instruction, such as /1/print,unk or dr/0/read");
    draft.count = static_cast<std::uint32_t>(number("a token count", 0, max_number));
    in_.expect("/", "after the count");
    draft.opcode = opcode();
    while (in_.accept("-")) marked_slot(draft);
    while (in_.accept(",")) {
      if (draft.arguments.size() == slot_count) {
        in_.fail(in_.peek().position, "an instruction has only six slots");
      }
      draft.arguments.push_back(
          argument({current(), code().size(), draft.arguments.size(), {}, {}}));
    }
    code().push_back(std::move(draft));
  }

  void marked_slot(Draft& draft) {
    const base::Position position = in_.peek().position;
    const unsigned bit = 1U << number("a slot", 0, slot_count);
    if (((markable_slots(draft.opcode) | early_mark) & bit) == 0) {
      const std::string_view why =
          is_supercombinator(draft.opcode)
              ? "has no argument in that slot, so it cannot be strict in it"
              : "does not apply that slot to its argument, so it cannot withhold the argument from "
                "it";
      in_.fail(position, fmt::format("{} {}", row(draft.opcode).name, why));
    }
    draft.marked = static_cast<std::uint8_t>(draft.marked | bit);
  }

  Argument argument(Pending place) {
    static constexpr std::array kinds{Kind::spare, Kind::unk,  Kind::integer, Kind::pm,
                                      Kind::am,    Kind::prop, Kind::sig};
    const Kind kind =
        kinds[one_of({"spare", "unk", "litv", "pm", "am", "prop", "sig"}, "an argument type")];
    if (kind == Kind::spare || kind == Kind::unk) return Word{kind, 0};
    in_.expect("/", "after the argument type");
    const Argument result = kind == Kind::integer ? literal(place) : address(kind, place);
    if (place.procedure || place.label) pending_.push_back(place);
    return result;
  }

  Argument literal(Pending& place) {
    if (in_.accept("[]")) return nil_word;
    if (in_.at(Lexeme::Kind::quoted))
      return Word::atom(listing_.atoms.intern(in_.unquote(in_.next())));
    if (in_.at("true") || in_.at("false")) return Word::boolean(in_.next().text == "true");
    if (in_.at(Lexeme::Kind::name)) {
      place.procedure = in_.next();
      return Word::integer(0);
    }
    const Word value = read_literal(in_, "a value after litv/");
    if (!listing_.directives.logic || !value.is(Kind::real) || !in_.at(Lexeme::Kind::name))
      return value;
    // The letters of 1.0Inf or 1.5NaN.
    const std::optional<Word> special =
        logic::number_of_text(value_text(value) + std::string(in_.peek().text));
    if (special) in_.next();
    return special.value_or(value);
  }

  Argument address(Kind kind, Pending& place) {
    in_.expect("(", "to start the address");
    std::optional<ProcessId> process;
    if (in_.at("-") && in_.at("1", 1)) {
      in_.next();
      in_.next();
    } else if (!in_.at("/")) {
      process = static_cast<ProcessId>(number("a process number", 0, max_number));
    }
    in_.expect("/", "after the process");
    Reference reference{.kind = kind, .procedure = current()};
    if (!process && kind != Kind::pm && in_.at(":", 1)) {
      place.procedure = in_.next();
      in_.next();
    }
    if (!process && in_.at(Lexeme::Kind::name)) {
      place.label = in_.next();
    } else if (!in_.at("/")) {
      reference.offset = static_cast<std::uint32_t>(number("a location", 0, max_number));
    }
    in_.expect("/", "after the location");
    if (!in_.at(")")) reference.slot = static_cast<Slot>(number("a slot", 1, slot_count));
    in_.expect(")", "to close the address");
    if (process) return Word{kind, Address{*process, Location{reference.offset}, reference.slot}};
    return reference;
  }

  [[nodiscard]] std::uint32_t look_up(const Names& names, const Lexeme& name,
                                      std::string_view what) const {
    if (const auto found = names.find(name.text); found != names.end()) return found->second;
    std::vector<std::string> known;
    for (const auto& entry : names) known.push_back(entry.first);
    in_.fail(name.position, fmt::format("there is no {} {}{}", what, base::quoted(name.text),
                                        base::suggestion(name.text, known)));
  }

  [[nodiscard]] std::uint32_t procedure_number(const Lexeme& name) const {
    const std::optional<Word> value = parse_value(Kind::integer, name.text);
    if (value && value->bits() <= current()) return static_cast<std::uint32_t>(value->bits());
    return look_up(procedures_, name, "procedure");
  }

  void resolve(const Pending& pending) {
    Draft& draft = listing_.procedures[pending.holder].code[pending.instruction];
    Argument& argument = draft.arguments[pending.argument];
    const std::uint32_t procedure =
        pending.procedure ? procedure_number(*pending.procedure) : pending.holder;
    if (auto* reference = std::get_if<Reference>(&argument)) {
      reference->procedure = procedure;
      if (pending.label) reference->offset = look_up(labels_[procedure], *pending.label, "label");
    } else {
      argument = Word::integer(procedure);
    }
  }

  base::Lexer in_;
  Listing listing_;
  LogicDirectives logic_{.speculation = logic::default_speculation, .operators = {}};
  std::vector<Names> labels_;  // of each procedure
  Names procedures_;
  bool in_graph_ = false;
  std::vector<Pending> pending_;
};

}  // namespace

Program assemble(const base::SourcePtr& source) {
  check_lines(source);
  return link(Assembler(source).read());
}

}  // namespace tyne::isa
