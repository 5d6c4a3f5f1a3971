// What theory says of memories and networks. It uses nothing of the simulator.
#pragma once

namespace tyne::theory {

/// The mean number of busy banks. Each processor has one request out, to a bank chosen uniformly;
/// a bank serves one in a cycle; and a processor that is served asks again at once.
double busy_banks(unsigned processors, unsigned banks);
/// The same if requests that lose were dropped, as the textbook formula assumes.
double busy_banks_without_queues(unsigned processors, unsigned banks);

// Between two nodes chosen uniformly, which may be the same.

double ring_hops(unsigned nodes);
double mesh_hops(unsigned side);
/// Packets a cycle, in all, at which the links across the middle are full.
double ring_limit();
double mesh_limit(unsigned side);

}  // namespace tyne::theory
