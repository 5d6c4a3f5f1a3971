// The assembler, the disassembler and the verifier.
#include <gmock/gmock.h>

#include "isa/assembly/disassembler.h"
#include "tests/support/harness.h"

namespace tyne::tests::assembler_test {
namespace {

using isa::Location;
using testing::HasSubstr;

std::string instruction(const isa::Program& program, std::uint32_t location) {
  return to_string(program.at(Location{location}), program.atoms());
}

TEST(Assembler, FillsInTheDefaultsOfAnAddress) {
  const isa::Program program = compile({.text = "rd/0/distl,am/(//),pm/(-1/7/),am/(0/0/6)"});
  EXPECT_EQ(instruction(program, 0), "dr/0/distl,am/(/0/1),pm/(/7/1),am/(0/0/6)");
}

TEST(Assembler, ReadsEveryKindOfLiteral) {
  const isa::Program program = compile({.text = "/1/add,litv/-9223372036854775808,litv/2.50\n/1/"
                                                "eq,litv/true,litv/\"}\"\n/1/neg,litv/1e21"});
  EXPECT_EQ(instruction(program, 0), "/1/add,litv/-9223372036854775808,litv/2.5");
  EXPECT_EQ(instruction(program, 1), "/1/eq,litv/true,litv/\"}\"");
  EXPECT_EQ(instruction(program, 2), "/1/neg,litv/1.0e+21");
}

TEST(Assembler, AProcedureStartsAtTheNextFreeMultipleOf500) {
  std::string text;
  for (int i = 0; i < 501; ++i) text += "/1/print,unk\n";
  const isa::Program program =
      compile({.text = text + "#\n/1/dist,unk,pm/(/3/),sig/(/0/)\n#\n/1/ret"});
  EXPECT_EQ(instruction(program, 1000), "/1/dist,unk,pm/(/1003/1),sig/(/1000/1)");
  EXPECT_EQ(instruction(program, 1500), "/1/ret");
  EXPECT_FALSE(program.contains(Location{501}));
}

TEST(Assembler, LabelsAreLocalAndCanBeReachedThroughTheirProcedure) {
  const isa::Program program =
      compile({.text = "x: /0/distl,litv/f,sig/(/x/),am/(/f:x/2),sig/(/1:0/)\n"
                       "# f\n/1/ret\nx:\n/1/add,litv/1,unk"});
  EXPECT_EQ(instruction(program, 0), "/0/distl,litv/1,sig/(/0/1),am/(/501/2),sig/(/500/1)");
}

TEST(Assembler, TheSourceMapPointsAtEachInstruction) {
  const isa::Program program = compile({.text = "{a\ncomment}\n\n  here: /1/print,unk"});
  EXPECT_THAT(render(program.remark(Location{0}, ""), "note"), HasSubstr("test.tasm:4:9:"));
}

TEST(Assembler, BadAssemblyIsRefusedWithItsCauseAndPlace) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "1:1: error: the main body has no instructions"},
      {"/0/ad,litv/1", "1:4: error: 'ad' is not an opcode; did you mean 'add'?"},
      {"/0/print,lit/1", "1:10: error: 'lit' is not an argument type; did you mean 'litv'?"},
      {"7 /0/print,litv/1", "1:1: error: expected an instruction"},
      {"/0/print litv/1", "1:10: error: expected the end of the line"},
      {"/0/print,litv/1 {open", "1:17: error: this comment is never closed"},
      {"/0/print,litv/9223372036854775808", "1:15: error: this number does not fit"},
      {"/0/print,litv/\"ab\"", "1:15: error: quotation marks must enclose exactly one"},
      {"/0/print,litv/1,am/(/0/7)", "1:24: error: a slot must be from 1 to 6"},
      {"/0/read,spare,spare,spare,spare,spare,spare,spare", "only six slots"},
      {"/0/read,sig/(/1/)", "1:1: error: there is no instruction at location 1"},
      {"/0/read,sig/(/500/)\n#\n/1/ret", "there is no instruction at location 500"},
      {"/0/read,sig/(0/9/)", "there is no instruction at location 9"},
      {"loop: /0/read,sig/(/lop/)", "there is no label 'lop'; did you mean 'loop'?"},
      {"a: /1/ret\na: /1/ret", "2:1: error: 'a' is defined twice"},
      {"/1/add,unk,unk", "the count is 1"},
      {"/0/add,litv/1", "add needs an input in slot 2"},
      {"/0/add,litv/1,sig/(/0/)", "slot 2 of add is an input"},
      {"/0/add,litv/1,litv/2,litv/3", "slot 3 of add is an output"},
      {"d/1/ret,unk", "ret has no result"},
      {"/0/call,litv/1", "there is no procedure 1"},
      {"/0/call,litv/1\n#\n/1/ret", "procedure 1 cannot be called"},
      {"/0/call,litv/1\n#\n/0/distl,litv/-1\n/1/ret", "procedure 1 cannot be called"},
      {"/0/call,litv/1\n#\n/0/distl,litv/1\n/1/ret\n/1/print,unk", "takes 1 parameter"},
      {"/0/param,litv/1\n/1/print,unk\n/1/print,unk", "param must be followed by a call"},
      {".format 2\n/0/print,litv/1", "needs a newer Tyne"},
      {".input a float", "'float' is not a type"},
  };
  for (const auto& each : cases) {
    EXPECT_THAT(error_of([&] { compile({.text = each.first}); }), HasSubstr(each.second));
  }
}

TEST(Disassembler, WritesWhatAssemblesToTheSameImage) {
  const isa::Program program = compile({.text = R"(
      .input x char
      .count 3
      .awaits 2
      .faults deferred
      dr/0/cond,prop/(/1/),litv/"{",litv/0.1,pm/(/900/),am/(3/501/2),sig/(/f:1/)
      d/1/distl,spare,unk
      # f
      /1/ret
      r/2/div,am/(/0:1/4),litv/false,spare,pm/(/2/))"});
  const isa::Program again = compile({.text = disassemble(program)});
  for (const std::uint32_t location : {0U, 1U, 500U, 501U}) {
    EXPECT_EQ(again.at(Location{location}), program.at(Location{location}));
  }
  EXPECT_EQ(again.directives().inputs.at(0).kind, isa::Kind::character);
  EXPECT_EQ(again.directives().count, 3U);
  EXPECT_EQ(again.directives().awaits, 2U);
  EXPECT_TRUE(again.directives().defers_faults);
}

TEST(Word, EveryFiniteRealReadsBackFromItsText) {
  base::Random random(3);
  for (int i = 0; i < 20'000; ++i) {
    const isa::Word word{isa::Kind::real, random.next() & ~(std::uint64_t{1} << 52U)};
    const std::string text = value_text(word);
    ASSERT_THAT(text, HasSubstr("."));
    ASSERT_EQ(parse_value(isa::Kind::real, text), word) << text;
  }
}

}  // namespace
}  // namespace tyne::tests::assembler_test
