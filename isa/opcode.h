// The opcodes and what the table says of each. The table itself is in opcodes/table.cpp.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "base/utility.h"

namespace tyne::isa {

enum class Opcode : std::uint8_t {
  // Millichamp 4.7.
  add,
  sub,
  mul,
  div,
  rem,
  lt,
  le,
  eq,
  ge,
  gt,
  ne,
  dist,
  distl,
  read,
  print,
  cond,
  call,
  param,
  ret,
  // For the compilers.
  neg,
  logical_and,
  logical_or,
  logical_not,
  to_real,
  to_bool,
  tgate,
  fgate,
  new_process,
  send,
  take,
  give,
  input,
  halt,
  then,
  scan,
  enter,
  pass,
  // Over write-once cells: Wendelborn's early-completion structures, and Beckerle's languages.
  tuple,
  allocate,
  closure,
  variable,
  put,
  select,
  field,
  replace,
  length,
  same,
  test,
  equate,
  attempt,
  output,
  result,
  // For histories on demand (Wendelborn 2.3.1, 5.4 and 6.3), and LX's lists.
  value,
  climb,
  memo,
  until,
  fby,
  shift,
  time,
  instance,
  outer,
  argument,
  feed,
  cons,
  head,
  tail,
  alike,
  // For demands as data (Wendelborn 5.3.1).
  heap,
  list_append,
  list_update,
  list_find,
  // For a graph that forks.
  search,
  idle,
  // For graph reduction: Millichamp appendix 3, then SASL's primitives, then Båge and Lindstrom's.
  apply,
  s,
  k,
  i,
  b,
  c,
  s1,
  b1,
  c1,
  y,
  u,
  pair,
  hd,
  tl,
  choose,
  equal,
  below,
  at_most,
  at_least,
  above,
  display,
  show,
  rest,
  tally,
  lv,
  bv,
  fn,
  fn0,
  check,
  unify_graphs,
  paired,
  commit_first,
  vote,
  // For CCore (Tolmach, Antoy and Nita).
  con1,
  con2,
  con3,
  con4,
  match,
  seq,
  both,
  pand,
  chnf,
  normal,
  fresh,
  narrow,
  meet,
  failed,
  solution,
  // For supercombinators.
  sc1,
  sc2,
  sc3,
  sc4,
  sc5,
  body,
  unpack,
  urge,
  // For Curry and F-lite.
  floor_div,
  floor_mod,
  relate,
  unite,
  ord,
  chr,
  emit,
  spell,
  report,
  blame,
  // For logic by combinators (Millichamp 10.3).
  r,
  r1,
  kind_test,
  say,
  // For the functions of a hybrid program (Millichamp chapter 9).
  link,
  get,
  term,
  enlist,
  // For logic programs, which use no others: Millichamp 8.1, and then Tyne's.
  claus,
  goal,
  ngoal,
  fail,
  endc,
  relate_add,
  relate_sub,
  relate_mul,
  relate_div,
  relate_rem,
  test_lt,
  test_le,
  test_eq,
  test_ge,
  test_gt,
  test_ne,
  lgoal,
  all,
  keep,
  found,
  guard,
  soft,
  cut,
  commit,
  recommit,
  leave,
  calc,
  unify,
  differ,
  type,
  order,
  compare,
  functor,
  arg,
  univ,
  copy,
  codes,
  answer,
  write,
  error,
  stop,
  trap,
  raise,
  caught,
  insert_clause,
  open_cursor,
  seek,
  recall,
  erase_clause,
  gauge,
  spawn,
  offer,
  linger,
  accept,
  store,
  resume,
  reply,
  func,
  gfunc,
  expect,
  more,
};
inline constexpr std::size_t opcode_count = base::raw(Opcode::more) + 1;

constexpr bool is_reduction(Opcode opcode) {
  return opcode >= Opcode::apply && opcode < Opcode::claus;
}
constexpr bool is_constructor(Opcode opcode) {
  return opcode >= Opcode::con1 && opcode <= Opcode::con4;
}
constexpr bool is_supercombinator(Opcode opcode) {
  return opcode >= Opcode::sc1 && opcode <= Opcode::sc5;
}
constexpr bool is_logic(Opcode opcode) { return opcode >= Opcode::claus; }

/// Opcodes of a class share one `processors.latency` key.
enum class LatencyClass : std::uint8_t { move, integer, multiply, divide, real, call };
inline constexpr std::array<std::string_view, 6> latency_class_names{
    "move", "integer", "multiply", "divide", "real", "call"};

/// How an input slot is fetched before the opcode runs.
enum class Fetch : char {
  value = 'v',     ///< addresses are followed and demands propagated until there is a literal
  head = 'h',      ///< as `value`, but an unbound logical variable will do
  once = 'o',      ///< one address is followed; demands are propagated
  literal = 'l',   ///< taken as it stands
  optional = '?',  ///< as `literal`, and it may be spare
  result = 'r',    ///< as `once`, and it may be spare
};

class Execution;

struct OpcodeRow {
  Opcode opcode;
  std::string_view name;
  /// A `Fetch` letter for each input slot. The slots after them are outputs.
  std::string_view inputs;
  LatencyClass latency;
  /// Whether it fires with nowhere to send a result (Millichamp appendix 1.3).
  bool has_effect;
  void (*run)(Execution&);
  std::string_view summary;
  std::string_view arguments{};

  [[nodiscard]] constexpr unsigned input_count() const {
    return static_cast<unsigned>(inputs.size());
  }
  /// `number` counts from 1.
  [[nodiscard]] constexpr Fetch fetch(unsigned number) const {
    return static_cast<Fetch>(inputs[number - 1]);
  }
};

extern const std::array<OpcodeRow, opcode_count> opcode_table;

inline const OpcodeRow& row(Opcode opcode) { return opcode_table[base::raw(opcode)]; }

}  // namespace tyne::isa
