#include "tests/support/samples.h"

#include <fmt/format.h>

#include <utility>

namespace tyne::tests {

Trial example(const std::string& name, Settings settings) {
  return {.file = name,
          .text = base::read_source(TYNE_ROOT "/examples/" + name)->text(),
          .settings = std::move(settings)};
}

std::string chains(int count, int links) {
  std::string text;
  for (int chain = 0, at = 0; chain < count; ++chain) {
    for (int link = 0; link < links; ++link, ++at) {
      text += link == 0 ? "/0/add,litv/0" : "/1/add,unk";
      text += fmt::format(",litv/1,am/(/{}/1)\n", at + 1);
    }
    text += "/2/add,unk,unk\n";
    ++at;
  }
  return text;
}

Settings preset(const std::string& name) {
  const base::Settings values = sim::load_config(name, {}).config.settings;
  Settings settings;
  for (const auto& [key_name, key] : base::declared_keys()) {
    if (values.value(key) != key.initial)
      settings.push_back(key.name + "=" + base::to_string(values.value(key)));
  }
  return settings;
}

Trial random_sample(base::Random& random) {
  std::vector<Trial> all{
      example("squares.lx"),
      example("squares.lx", {"compile.lx.scheme=control"}),
      example("hamming.lx", {"limits.firings=400"}),
      example("peaks.lx", {"limits.firings=400"}),
      example("inverse.lambda"),
      example("inverse.delta"),
      example("merge.eta"),
      {.file = "t.dfg",
       .text =
           "0 Ident 0.0 : 1.1\n1 Pair 0.1 : 2.1 3.1\n2 L 1.1 : 4.1\n3 MkL 1.2 =7 :\n4 Fin 2.1 :"},
      example("reverse.pl"),
      example("flatten.slv"),
      example("change.ccore", {"limits.firings=600"}),
      example("crossing.curry", {"limits.firings=600"}),
      example("queens.fl", {"limits.firings=600", "compile.sasl.speculation=20"}),
      example("routes.hyb", {"limits.firings=600"}),
      example("fibonacci.tasm", {"limits.firings=300"}),
      {.file = "t.sasl", .text = "def f n = if n < 2 then 1 else f (n - 1) + f (n - 2) . f 5"},
      {.file = "t.pl", .text = "?- member(X, [1, 2, 3]), member(Y, [a, b]).", .count = 4},
      {.file = "fault.sasl", .text = "[1 + 2, 3 * 4, 1 / 0]"},
      {.file = "stuck.slv", .text = "def f n = n + x . f 1"},
      {.file = "full.sasl",
       .text = "def f n = 1 + f (n + 1) . f 1",
       .settings = {"active_memory.cells=40"}},
      {.file = "refused.tasm",
       .text = "/0/dist,litv/1,am/(/1/1),am/(/1/1)\n/2/add,unk,unk,am/(/2/1)\n/1/print,unk"}};
  Trial trial = all[random.below(all.size())];
  trial.settings = random_machine(random) + trial.settings;
  if (random.below(3) == 0)
    trial.settings.push_back(fmt::format("limits.cycles={}", 1 + random.below(400)));
  return trial;
}

}  // namespace tyne::tests
