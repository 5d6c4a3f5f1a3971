#include "benchmarks/workloads.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include "base/source.h"

namespace tyne::benchmarks {

namespace {

Workload example(const std::string& name, const std::string& file,
                 const std::optional<std::string>& query = {}) {
  return {name, file, base::read_source(TYNE_ROOT "/examples/" + file)->text(), {}, query};
}

}  // namespace

std::vector<Workload> standard_workloads() {
  const std::string folder = TYNE_ROOT "/configs/experiments/";
  const nlohmann::json experiment =
      nlohmann::json::parse(base::read_source(folder + "workloads.json")->text(), nullptr, true,
                            /*ignore_comments=*/true);
  std::vector<Workload> all;
  for (const nlohmann::json& entry : experiment.at("programs")) {
    const std::string path = folder + entry.at("path").get<std::string>();
    all.push_back({entry.at("name"),
                   path,
                   base::read_source(path)->text(),
                   {},
                   {},
                   {"n=" + entry.at("input").at("n").dump()}});
  }
  return all;
}

Workload fibonacci_by_demand(std::uint64_t n) {
  return {
      "Fibonacci number *n* mod 1,000, by demand",
      "fibonacci.lx",
      fmt::format(
          "prog F; int i, f, g, result; i = 0 fby i + 1; f = 0 fby g; g = 1 fby (f + g) mod 1000;"
          "result = asa i eq {} then f easa eprog",
          n),
      {"compile.lx.scheme=demand"}};
}

Workload running_sum(std::uint64_t n) {
  std::string input = "x=";
  for (std::uint64_t i = 0; i < n; ++i) input += std::to_string(i % 10) + ",";
  return {"running sum of *n* inputs, by demand",
          "sum.lx",
          "prog S global int x; int result; result = x fby result + next x eprog",
          {"compile.lx.scheme=demand"},
          {},
          {input}};
}

Workload inversion(const std::string& file, std::uint64_t n) {
  Workload workload = example(file + " of *n* elements", file);
  std::string reversal = "(tuple";
  for (std::uint64_t i = n; i > 0; --i) reversal += fmt::format(" {}", i);
  const std::size_t from = workload.text.find("(tuple ");
  workload.text.replace(from, workload.text.find(')', from) - from, reversal);
  return workload;
}

Workload nfib(int n) {
  Workload workload = example(fmt::format("SASL, nfib {}", n), "nfib.sasl");
  workload.text.replace(workload.text.rfind("nfib"), std::string::npos, fmt::format("nfib {}", n));
  return workload;
}

Workload queens(int n) {
  return example(fmt::format("Prolog, {} queens", n), "queens.pl",
                 fmt::format("queens({}, Rows)", n));
}

Workload long_loop(std::uint64_t iterations) {
  return {"loop",
          "loop.lx",
          fmt::format("prog Loop; int i, sum, result; i = 0 fby i + 1; sum = 0 fby sum + i; "
                      "result = asa i eq {} then sum easa eprog",
                      iterations),
          {}};
}

}  // namespace tyne::benchmarks
