// tyne config
#include "api/cli/commands.h"
#include "api/cli/host.h"

namespace tyne::cli {
namespace {

int show_config(const Arguments& arguments) {
  const sim::Config config = arguments.config().config;
  print_output(arguments.has("schema") ? sim::config_schema() : sim::config_json(config));
  return exit_done;
}

}  // namespace

Command config_command() {
  return {.name = "config",
          .purpose = "Print the resolved configuration, which is itself a valid one.",
          .operand = "",
          .options = {{"schema", "", "print the JSON Schema, with each key's meaning and range"}},
          .examples =
              "  tyne config -c small --set network.topology=mesh > mine.json\n"
              "  tyne config --schema > tyne.schema.json\n",
          .perform = show_config};
}

}  // namespace tyne::cli
