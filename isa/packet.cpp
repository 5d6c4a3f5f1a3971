#include "isa/packet.h"

#include <fmt/format.h>

#include <array>
#include <string_view>

namespace tyne::isa {
namespace {

constexpr std::array<std::string_view, raw(Operation::halt) + 1> operation_names{
    "read",          "rewrite",       "finish",        "create",
    "inspect",       "claim",         "bind",          "peek",
    "reserve",       "result",        "new process",   "free process",
    "read",          "write",         "take credit",   "give credit",
    "exchange",      "await",         "add",           "erase",
    "print",         "print",         "write text",    "count a value",
    "read a number", "read a number", "read an input", "read an element",
    "halt"};

}  // namespace

std::string store_text(StoreId store) {
  return store == root_store ? "" : fmt::format(" in store {}", raw(store) - raw(first_object));
}

std::string to_string(const Request& request) {
  const std::string name(operation_names[raw(request.operation)]);
  return address_of(request) == Address{}
             ? name
             : name + " " + to_string(request.address) + store_text(request.store);
}

std::string to_string(const Token& token, const Atoms& atoms) {
  const std::string destination = to_string(token.destination) + store_text(token.store);
  if (token.kind == TokenKind::control) return "control token for " + destination;
  if (token.kind == TokenKind::data) {
    return fmt::format("data token {} for {}", to_string(token.word, atoms), destination);
  }
  if (token.word.is(Kind::spare))
    return (token.budget == Budget::needed ? "word of need for " : "early demand for ") +
           destination;
  return fmt::format("demand from {} for {}", to_string(token.word.address()), destination);
}

}  // namespace tyne::isa
