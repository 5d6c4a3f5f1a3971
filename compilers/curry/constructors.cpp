#include "compilers/curry/constructors.h"

#include <fmt/format.h>

#include "base/text.h"
#include "isa/tag.h"

namespace tyne::compilers::curry {

Constructors::Constructors(const Modules& modules, ccore::Syntax& core)
    : core_(core), prelude_(modules.prelude()), open_(core.types.emplace_back()) {
  open_.open = true;
  ccore::Type& truths = core_.types.emplace_back();
  for (const char* name : {"False", "True"}) table_[{&prelude_, name}] = add(truths, name, 0);
  ccore::Type& list = core_.types.emplace_back();
  table_[{&prelude_, "[]"}] = add(list, isa::empty_list_tag.text(), 0);
  table_[{&prelude_, ":"}] = add(list, isa::list_tag.text(), 2);
  for (const Module& module : modules.all()) {
    for (const std::vector<DataConstructor>& type : module.types) declare(module, type);
  }
  if (core.dialect == Dialect::curry) {
    table_[{&prelude_, "Success"}] = truth(true);
    return;
  }
  table_[{&prelude_, "Nil"}] = &list.constructors[0];
  table_[{&prelude_, "Cons"}] = &list.constructors[1];
  // A pair is printed in the notation that the program uses.
  const std::map<std::string, Use>& uses = modules.program().uses;
  const auto pair = uses.find("Pair");
  if (pair != uses.end() && !uses.contains("(,)") && !table_.contains({&modules.program(), "Pair"}))
    table_[{&prelude_, "(,)"}] = add(core_.types.emplace_back(), isa::Tag{"Pair"}.text(), 2);
  table_[{&prelude_, "Pair"}] = tuple("(,)");
  for (const Module& module : modules.all()) infer(module);
}

const ccore::Constructor* Constructors::add(ccore::Type& type, std::string tag,
                                            std::size_t fields) {
  return &type.constructors.emplace_back(
      ccore::Constructor{std::move(tag), std::vector<ccore::FieldType>(fields), &type});
}

void Constructors::declare(const Module& module, const std::vector<DataConstructor>& constructors) {
  ccore::Type& type = core_.types.emplace_back();
  for (const DataConstructor& each : constructors) {
    const bool symbolic = each.name[0] == ':';
    std::string written = each.name;
    if (symbolic != each.infix)
      written = fmt::format(fmt::runtime(symbolic ? "({})" : "`{}`"), written);
    isa::Tag tag{written, static_cast<std::uint32_t>(type.constructors.size())};
    if (each.infix) tag.precedence = module.fixity_of({each.name}).precedence;
    // Comparisons and conditions keep to the machine's own truth values.
    const bool is_truth = each.fields == 0 && (each.name == "True" || each.name == "False");
    const ccore::Constructor* made = add(type, is_truth ? each.name : tag.text(), each.fields);
    if (!table_.emplace(std::pair(&module, each.name), made).second)
      throw base::Error(
          core_.source, each.position,
          fmt::format("the constructor {} is declared twice", base::quoted(each.name)));
  }
}

/// One that nothing declares has as many fields as a pattern gives it, or else as it is ever given.
void Constructors::infer(const Module& module) {
  for (const auto& [name, use] : module.uses) {
    const ccore::Constructor* known = find({name}, module);
    const ccore::Constructor* supplied = find({name, std::string(prelude_name)}, module);
    if (known != supplied) continue;
    const bool agrees =
        known != nullptr && (use.fields ? *use.fields == known->fields.size()
                                        : use.most_arguments <= known->fields.size());
    if (agrees || (known != nullptr && (name[0] < 'A' || name[0] > 'Z'))) continue;
    isa::Tag tag{name, static_cast<std::uint32_t>(use.order)};
    if (name[0] == ':') tag.precedence = module.fixity_of({name}).precedence;
    table_[{&module, name}] = add(open_, tag.text(), use.fields.value_or(use.most_arguments));
  }
}

const ccore::Constructor* Constructors::tuple(const std::string& name) {
  const ccore::Constructor*& made = table_[{&prelude_, name}];
  if (made == nullptr)
    made =
        add(core_.types.emplace_back(), isa::Tag{name}.text(), name == "()" ? 0 : name.size() - 1);
  return made;
}

const ccore::Constructor* Constructors::find(const Name& name, const Module& module) {
  if (name.text[0] == '(') return tuple(name.text);
  const auto* found = visible(table_, name, module);
  return found != nullptr ? *found : nullptr;
}

const ccore::Constructor* Constructors::of_literal(isa::Word word) {
  const std::string name = to_string(word);
  const ccore::Constructor*& made = literals_[name];
  if (made == nullptr)
    made = &open_.constructors.emplace_back(ccore::Constructor{name, {}, &open_, word});
  return made;
}

std::vector<std::string> Constructors::names() const {
  std::vector<std::string> all;
  all.reserve(table_.size());
  for (const auto& entry : table_) all.push_back(entry.first.second);
  return all;
}

}  // namespace tyne::compilers::curry
