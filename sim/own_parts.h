// What a program that uses the library has added to Tyne, beyond its entries in the registries.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "hw/setup.h"
#include "traces/events/sink.h"

namespace tyne::sim {

/// It may give null, to sit out a run.
using ObserverMaker = std::function<std::unique_ptr<traces::Sink>(const hw::Setup&)>;

// `code` is any address in the executable or the library that a part was compiled into.

void note_own_choice(const std::string& key, const std::string& value, const void* code);
void add_own_observer(ObserverMaker make, const void* code);

/// For one run. Throws base::Error.
std::vector<std::unique_ptr<traces::Sink>> make_own_observers(const hw::Setup& setup);

/// A digest of this executable and of the libraries with such parts, if a run with these settings
/// would use one of the parts; otherwise empty.
std::string own_build(const base::Settings& settings);

}  // namespace tyne::sim
