// The tyne command.
#include "tools/tyne/commands.h"

int main(int argc, char** argv) { return tyne::tools::command_line(argc, argv); }
