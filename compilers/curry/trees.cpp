#include "compilers/curry/trees.h"

#include <fmt/format.h>

#include <ranges>

#include "base/utility.h"

namespace tyne::compilers::curry {

Tree Trees::make(Expression::Form form, base::Position position) {
  const auto whole = static_cast<base::Position>(module_.offset + base::raw(position));
  return &module_.expressions.emplace_back(Expression{std::move(form), whole});
}

Tree Trees::name(Name name, base::Position position) {
  const Tree made = make(std::move(name), position);
  use_of(made);
  return made;
}

Use* Trees::use_of(Tree function) {
  const auto* name = function->as<Name>();
  if (name == nullptr || !name->is_capital()) return nullptr;
  return &module_.uses.try_emplace(name->text, Use{module_.uses.size()}).first->second;
}

Tree Trees::apply(Tree function, std::vector<Tree> arguments) {
  if (arguments.empty()) return function;
  if (const auto* inner = function->as<Application>()) {
    arguments.insert(arguments.begin(), inner->arguments.begin(), inner->arguments.end());
    function = inner->function;
  }
  if (Use* use = use_of(function))
    use->most_arguments = std::max(use->most_arguments, arguments.size());
  return &module_.expressions.emplace_back(
      Expression{Application{function, std::move(arguments)}, function->position});
}

Tree Trees::tuple(std::size_t size, base::Position position) {
  return supplied("(" + std::string(std::max<std::size_t>(size, 1) - 1, ',') + ")", position);
}

Tree Trees::list(const std::vector<Tree>& elements, base::Position position) {
  Tree rest = supplied("[]", position);
  const Tree link = supplied(":", position);
  for (const Tree element : elements | std::views::reverse) rest = apply(link, {element, rest});
  return rest;
}

// Each generator is a local function over its list, which ends with what the generator around it
// still has to give; so no list is made only to be appended.
Tree Trees::comprehension(Tree element, std::vector<Qualifier> qualifiers,
                          base::Position position) {
  const auto own = [&](const char* role, std::size_t number) {
    return make(Name{fmt::format("{} {} {}", role, base::raw(position), number)}, position);
  };
  const Tree nil = supplied("[]", position);
  const Tree link = supplied(":", position);
  std::vector<Tree> afterwards{nil};
  for (std::size_t i = 0; i < qualifiers.size(); ++i)
    afterwards.push_back(qualifiers[i].pattern != nullptr ? apply(own("each", i), {own("rest", i)})
                                                          : afterwards.back());

  Tree result = apply(link, {element, afterwards.back()});
  for (std::size_t i = qualifiers.size(); i-- > 0;) {
    auto& [pattern, value, rules] = qualifiers[i];
    if (value == nullptr) {
      result = make(Let{std::move(rules), result}, position);
    } else if (pattern == nullptr) {
      result = make(Conditional{value, result, afterwards[i]}, position);
    } else {
      const Tree each = own("each", i);
      const Tree first = own("first", i);
      const Tree tried = make(Case{false,
                                   first,
                                   {{pattern, {{nullptr, result}}},
                                    {make(Wildcard{}, position), {{nullptr, afterwards[i + 1]}}}}},
                              position);
      result = make(Let{{{apply(each, {nil}), {{nullptr, afterwards[i]}}},
                         {apply(each, {apply(link, {first, own("rest", i)})}), {{nullptr, tried}}}},
                        apply(each, {value})},
                    position);
    }
  }
  return result;
}

Tree Trees::pattern(Tree tree) {
  for (std::vector<Tree> pending{tree}; !pending.empty();) {
    const Tree part = pending.back();
    pending.pop_back();
    if (const auto* marked = part->as<Marked>()) pending.push_back(marked->pattern);
    const auto* application = part->as<Application>();
    if (application != nullptr)
      pending.insert(pending.end(), application->arguments.begin(), application->arguments.end());
    Use* use = use_of(application != nullptr ? application->function : part);
    if (use != nullptr && !use->fields)
      use->fields = application != nullptr ? application->arguments.size() : 0;
  }
  return tree;
}

}  // namespace tyne::compilers::curry
