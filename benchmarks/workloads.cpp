#include "benchmarks/workloads.h"

#include <fmt/core.h>

namespace tyne::benchmarks {

std::vector<Workload> speed_workloads() {
  const std::string divisors = R"(
    prog Divisors;
      int n, total, count, result;
      define count using n freezing all;
        int d, found, result;
        d = 1 fby d + 1;
        found = 0 fby if n mod d eq 0 then found + 1 else found eif;
        result = asa d > n then found easa
      edefine;
      n = 1 fby n + 1;
      total = 0 fby total + count;
      result = asa n > 300 then total easa
    eprog)";
  return {{"LX3, data", "divisors.lx", divisors, {"compile.lx.scheme=data"}},
          {"LX3, control", "divisors.lx", divisors, {"compile.lx.scheme=control"}}};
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
