// The tyne command.
#include <tyne/tyne.h>

int main(int argc, char** argv) { return tyne::command(argc, argv); }
