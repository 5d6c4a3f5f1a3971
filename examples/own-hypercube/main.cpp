// The tyne command with one more topology, which has a key and a counter of its own.
#include <tyne/tyne.h>

#include <iostream>

namespace {

/// Written in base `radix`, a node's number is its place in the cube, and a link changes one digit.
/// A packet puts its digits right from the lowest up, so its routes cannot deadlock.
tyne::Topology hypercube(const tyne::Setup& setup) {
  const auto radix = static_cast<std::uint32_t>(setup.number("own.radix"));
  return [radix](tyne::Place here, std::uint32_t target) {
    std::uint32_t weight = 1;
    const auto digit = [&](std::uint32_t node) { return node / weight % radix; };
    while (digit(here.node) == digit(target)) weight *= radix;
    return tyne::Place{here.node - digit(here.node) * weight + digit(target) * weight};
  };
}

/// Counts the hops between nodes that lie far apart on a board, under any topology.
tyne::Observer count_long_hops(const tyne::Setup& setup) {
  std::uint64_t& long_hops = setup.counter("own.long_hops");
  const std::uint32_t far = setup.nodes() / 4;
  return [&long_hops, far](const tyne::Event& hop) {
    const std::uint32_t length = hop.from < hop.to ? hop.to - hop.from : hop.from - hop.to;
    if (length > 0 && length >= far) ++long_hops;
  };
}

}  // namespace

int main(int argc, char** argv) try {
  tyne::add_key("own.radix", 2, {2, 64}, "nodes", "The nodes along each dimension of a hypercube.");
  tyne::add_counter("own.long_hops", "hops", "Those that span a quarter of the nodes or more.");
  tyne::add_topology("hypercube", hypercube);
  tyne::add_observer("hop", count_long_hops);
  return tyne::command(argc, argv);
} catch (const tyne::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
