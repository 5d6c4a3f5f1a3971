// tyne compile
#include "api/cli/commands.h"
#include "api/cli/host.h"
#include "api/cli/job.h"
#include "base/host/output_file.h"
#include "compilers/languages.h"
#include "isa/assembly/disassembler.h"

namespace tyne::cli {
namespace {

std::vector<std::string> forms() { return {"asm", "dot", "dfg", "modes"}; }

int compile(const Arguments& arguments) {
  const std::size_t form = arguments.choice("emit", forms());
  auto [config, inputs] = arguments.config();
  inputs.push_back(arguments.program());
  const sim::GivenInputs given = sim::read_inputs(arguments.program(), arguments.all("input"));
  if (!given.histories.empty()) {
    throw base::Error(
        "--input: this language reads its histories as it runs, so give them to "
        "'tyne run' with the assembly");
  }
  for (const base::Remark& warning : given.warnings) print_message(render(warning, "warning"));
  inputs.insert(inputs.end(), given.files.begin(), given.files.end());
  const compilers::Options options = config.compile(given.constants);
  check_outputs(arguments.all("output"), inputs);
  const base::SourcePtr source = base::read_source(arguments.program());
  std::string text;
  // Only compiling tells which files the source includes.
  if (form < 2) {
    const isa::Program program = compilers::compile(source, options);
    for (const base::SourcePtr& file : program.directives().included)
      inputs.push_back(file->name());
    check_outputs(arguments.all("output"), inputs);
    for (const base::Remark& warning : program.warnings())
      print_message(render(warning, "warning"));
    if (form == 0) text = isa::disassemble(program);
  }
  if (form == 1) text = compilers::draw(source, options);
  if (form == 2) text = compilers::write_templates(source, options);
  if (form == 3) text = compilers::write_modes(source, options);
  if (const auto path = arguments.one("output")) {
    base::replace_file(*path, text);
  } else {
    print_output(text);
  }
  return exit_done;
}

}  // namespace

Command compile_command() {
  return {.name = "compile",
          .purpose = "Translate a program to assembly, or draw its graph.",
          .operand = "PROGRAM",
          .options = {input_option(),
                      {"query", "GOAL",
                       "the question for a Prolog program; the goal for Curry or F-lite"},
                      {"emit", "FORM",
                       "asm (the default), dot for Graphviz, dfg for an LX3 program's function "
                       "templates, or modes for those of Prolog's relations",
                       false, forms()},
                      {"output,o", "FILE", "write here instead of to standard output"}},
          .examples =
              "  tyne compile examples/primes.lx -o primes.tasm\n"
              "  tyne compile examples/primes.lx --set compile.lx.scheme=control\n"
              "  tyne compile examples/primes.lx --emit dot | dot -Tsvg -o primes.svg\n",
          .perform = compile};
}

}  // namespace tyne::cli
