#include "compilers/ccore/derive.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>

#include "base/diagnostic.h"
#include "base/text.h"

namespace tyne::compilers::ccore {
namespace {

using base::quoted;
using isa::Opcode;

constexpr std::string_view equality = "eqs";
constexpr std::string_view normaliser = "norm";

/// Writes trees. Its own variables start with a digit, so that no type parameter can hide them.
class Writer {
 public:
  Writer(Syntax& syntax, base::Position use) : syntax_(syntax), use_(use) {}

  Tree failure() { return make(Case{true, make(Integer{})}); }

  Tree choice() { return lambda({"0", "1"}, branch(true, make(Free{}), name("0"), name("1"))); }

  Tree conditional() {
    return lambda({"0", "1", "2"}, branch(false, name("0"), name("1"), name("2")));
  }

  Tree member(std::string_view family, const Type& type) {
    family_ = family;
    type_ = &type;
    parameters_ = {type.parameters.begin(), type.parameters.end()};
    std::vector<std::string> names = type.parameters;
    names.emplace_back("0");
    if (family == equality) names.emplace_back("1");
    return lambda(names, family == equality ? equal() : normal());
  }

 private:
  template <class Form>
  Tree make(Form form) {
    return syntax_.make(std::move(form), use_);
  }
  Tree name(std::string text) { return make(Name{std::move(text)}); }

  Tree lambda(const std::vector<std::string>& names, Tree body) {
    Lambda made{{}, body};
    for (const std::string& text : names) made.parameters.push_back({text, use_});
    return make(std::move(made));
  }

  [[nodiscard]] const Type& built_in(std::string_view text) const {
    return *std::ranges::find(syntax_.types, text, &Type::name);
  }
  Tree success() { return make(Construction{&built_in("Success").constructors.front(), {}}); }

  Tree branch(bool flexible, Tree condition, Tree yes, Tree no) {
    const auto& truths = built_in("Bool").constructors;
    return make(
        Case{flexible, condition, {{&truths[1], {}, yes, use_}, {&truths[0], {}, no, use_}}});
  }

  static std::string field_name(std::string_view of, std::size_t field) {
    return fmt::format("{}.{}", of, field);
  }
  Arm arm(std::string_view of, const Constructor& constructor, Tree body) const {
    Arm made{&constructor, {}, body, use_};
    for (std::size_t i = 0; i < constructor.fields.size(); ++i)
      made.fields.push_back({field_name(of, i), use_});
    return made;
  }

  [[nodiscard]] bool has_fields() const {
    return std::ranges::any_of(type_->constructors,
                               [](const Constructor& each) { return !each.fields.empty(); });
  }

  Tree conjunction(std::span<const Tree> constraints) {
    if (constraints.size() == 1) return constraints[0];
    const std::size_t half = constraints.size() / 2;
    return make(
        Operation{Opcode::pand,
                  {conjunction(constraints.first(half)), conjunction(constraints.subspan(half))}});
  }

  Tree equal_fields(const Constructor& constructor) {
    if (constructor.fields.empty()) return success();
    std::vector<Tree> constraints;
    constraints.reserve(constructor.fields.size());
    for (std::size_t i = 0; i < constructor.fields.size(); ++i) {
      constraints.push_back(make(Call{function_for(constructor.fields[i]),
                                      {name(field_name("0", i)), name(field_name("1", i))}}));
    }
    return make(Case{false, name("1"), {arm("1", constructor, conjunction(constraints))}});
  }

  Tree equal() {
    const Tree heads = make(Operation{Opcode::meet, {name("0"), name("1")}});
    if (!has_fields()) return make(Let{{{{"_", use_}, make(Seq{heads})}}, success()});
    Case fields{false, name("0")};
    for (const Constructor& each : type_->constructors)
      fields.arms.push_back(arm("0", each, equal_fields(each)));
    return branch(false, heads, success(), make(std::move(fields)));
  }

  Tree normal() {
    if (!has_fields()) return make(Operation{Opcode::chnf, {name("0")}});
    Case made{false, name("0")};
    for (const Constructor& each : type_->constructors) {
      Construction value{&each, {}};
      for (std::size_t i = 0; i < each.fields.size(); ++i) {
        const Tree field = make(Call{function_for(each.fields[i]), {name(field_name("0", i))}});
        value.fields.push_back(make(Seq{field}));
      }
      made.arms.push_back(arm("0", each, make(std::move(value))));
    }
    return make(std::move(made));
  }

  [[noreturn]] void refuse(const FieldType& field, std::string why) const {
    throw base::Error(
        base::Diagnostic{{syntax_.source, use_,
                          fmt::format("this needs {}, which cannot be derived: {}",
                                      quoted(std::string(family_) + type_->name), std::move(why))},
                         {{syntax_.source, field.position, "this is the field's type"}}});
  }

  /// The member of the family for a field.
  Tree function_for(const FieldType& field) {
    if (field.name.empty()) refuse(field, "a field holds a function or a tuple");
    if (parameters_.contains(field.name)) {
      if (!field.arguments.empty()) refuse(field, "a type parameter is given arguments");
      return name(field.name);
    }
    const auto found = syntax_.type_named.find(field.name);
    if (found == syntax_.type_named.end())
      refuse(field, fmt::format("the type {} is not declared", quoted(field.name)));
    const Type& type = *found->second;
    Call call{make(Name{std::string(family_) + type.name, true}), {}};
    for (const FieldType& argument : field.arguments)
      call.arguments.push_back(function_for(argument));
    // Inside its own declaration, a bare name stands for the type with its own parameters.
    if (&type == type_ && call.arguments.empty()) {
      for (const std::string& parameter : type.parameters)
        call.arguments.push_back(name(parameter));
    }
    if (call.arguments.size() != type.parameters.size()) {
      refuse(field,
             fmt::format("the type {} takes {}, but is given {}", quoted(type.name),
                         base::counted(type.parameters.size(), "argument"), call.arguments.size()));
    }
    return make(std::move(call));
  }

  Syntax& syntax_;
  base::Position use_;
  std::string_view family_;
  const Type* type_ = nullptr;
  std::set<std::string_view> parameters_;
};

}  // namespace

std::vector<std::string> supplied_names(const Syntax& syntax) {
  std::vector<std::string> names{"amb", "failed", "if"};
  for (const auto& entry : syntax.type_named) {
    for (const std::string_view family : {equality, normaliser})
      names.push_back(std::string(family) + entry.first);
  }
  return names;
}

Tree derive(Syntax& syntax, const std::string& name, base::Position use) {
  Writer writer(syntax, use);
  if (name == "amb") return writer.choice();
  if (name == "failed") return writer.failure();
  if (name == "if") return writer.conditional();
  for (const std::string_view family : {equality, normaliser}) {
    if (!name.starts_with(family)) continue;
    const auto type = syntax.type_named.find(name.substr(family.size()));
    if (type != syntax.type_named.end()) return writer.member(family, *type->second);
  }
  return nullptr;
}

}  // namespace tyne::compilers::ccore
