// Function templates in their text form.
#include <gmock/gmock.h>

#include "compilers/languages.h"
#include "tests/support/printed.h"
#include "tests/support/samples.h"

namespace tyne::tests::dfg_test {
namespace {

using testing::HasSubstr;

std::string shown(const std::string& text, const std::string& input = "") {
  return printed_everywhere(
      {.file = "t.dfg", .text = "0 Ident 0.0 : " + text, .standard_input = input});
}

TEST(Dfg, StartReadsUntilTheInputEnds) {
  EXPECT_EQ(shown("1.1\n1 Start 0.1 : 2.1\n2 Fin 1.1 : 3.1\n3 Incr 2.1 :", "4 -2.5"), "4 -2.5 ");
  Trial digits = example("digits.dfg");
  digits.standard_input = "123 99999 0";
  EXPECT_EQ(printed_everywhere(digits), "6 45 0 ");
}

TEST(Dfg, ADemandIsDataThatFindsADefinitionInItsEnvironment) {
  // The identifier 7 stands for template 4, which gives its input at the time after the demand's.
  const std::string graph = R"(1.1
      1 Start 0.1 : 2.2 5.1
      2 Con =2 1.1 : 3.1
      3 LUpd 2.1 =I[0] : 8.2
      8 LAppend =L[3] 3.1 : 4.2
      4 ETCons =0 8.1 : 9.2
      9 ICons =FT[0] 4.1 : 5.2
      5 DCons 1.2 9.1 : 6.2
      6 Apply =1 5.1 : 7.1
      7 Fin 6.1 :
      *1
      0 Ident 0.0 : 1.1 6.1
      1 DInst 0.1 : 2.1
      2 IET 1.1 : 3.1
      3 ETList 2.1 : 4.1
      4 LFind 3.1 =7 : 5.1
      5 LNewId 4.1 : 7.1
      6 DNumI 0.2 : 7.2
      7 Apply 5.1 6.1 : 8.1
      8 Return 7.1 :
      *2
      0 Entry =6 =1
      1 Entry =7 =4
      *3
      0 Entry =5 =1
      *4
      0 Ident 0.0 : 1.1
      1 DNum 0.1 : 2.2
      2 Prompt =X 1.1 : 3.1
      3 Return 2.1 :)";
  Trial trial{.file = "t.dfg",
              .text = "0 Ident 0.0 : " + graph,
              .inputs = {"x=10,20,30"},
              .standard_input = "1"};
  EXPECT_EQ(printed_everywhere(trial), "30 ");
  trial.text.replace(trial.text.find("3.1 =7"), 6, "3.1 =8");
  EXPECT_THAT(printed_everywhere(trial), HasSubstr("the list has no entry for 8"));
}

TEST(Dfg, GatesAndSwitchesSteerAndMergePassesEither) {
  const std::string graph =
      "1.1\n1 Start 0.1 : 2.1 3.2 4.2\n2 Lt 1.1 =0 : 3.1 4.1\n3 TGate 2.1 1.2 : 5.1\n"
      "4 Switch 2.2 1.3 : 0.0 6.2\n5 Neg 3.1 : 6.1\n6 Merge 5.1 4.2 : 7.1\n7 Fin 6.1 :";
  EXPECT_EQ(shown(graph, "-3"), "3 ");
  EXPECT_EQ(shown(graph, "8"), "8 ");
  EXPECT_EQ(shown("1.1\n1 Eq 0.1 =0 : 2.1\n2 Fin 1.1 :"), "true ");
}

TEST(Dfg, AReaderWaitsAtAPairThatIsStillEmpty) {
  const std::string graph =
      "1.1\n1 Pair 0.1 : 2.1 3.1 4.1 5.1\n2 L 1.1 : 3.2\n3 MkR 1.2 2.1 :\n4 R 1.3 : 6.1\n6 Fin 4.1 "
      ":\n";
  EXPECT_EQ(shown(graph + "5 MkL 1.4 =\"z\" :"), "z ");
  EXPECT_THAT(shown(graph + "5 Ident 1.4 :"), HasSubstr("deadlock"));
  EXPECT_THAT(shown("1.1\n1 Pair 0.1 : 2.1 2.2\n2 MkL 1.1 1.2 : 3.1\n3 MkL 2.1 =1 :"),
              HasSubstr("t.dfg:4:3: error: element 1 is bound twice"));
}

TEST(Dfg, ALoopWithRoomForItIsGivenItsOwnNumber) {
  // Each doubles its argument until that passes 100; the first then adds its parameter 0.
  const std::string loops =
      "*7\n0 Ident 0.0 : 2.1 7.1\n1 Ident 0.0 : 3.1 4.2\n2 Incr 0.1 5.1 :\n3 Gt 1.1 =100 : 4.1\n"
      "4 Switch 3.1 1.2 : 7.2 5.1\n5 Mul 4.2 =2 : 2.2\n6 Return 7.1 :\n7 Add 0.2 4.1 : 6.1\n"
      "*8\n0 Ident 0.0 : 3.1 4.2\n2 Incr =8 5.1 :\n3 Gt 0.1 =100 : 4.1\n"
      "4 Switch 3.1 0.2 : 6.1 5.1\n5 Mul 4.2 =2 : 2.2\n6 Return 4.1 :\n";
  const std::string named = "1.2\n1 Con =3 0.1 : 2.2\n3 Fin 2.1 :\n2 IApply ";
  EXPECT_EQ(shown(named + "=7 1.1 : 3.1\n" + loops), "199 ");
  EXPECT_EQ(shown(named + "=8 1.1 : 3.1\n" + loops), "192 ");
  const std::string computed =
      "1.1\n1 Start 0.1 : 2.1\n2 IApply 1.1 =3 : 3.1\n3 Fin 2.1 : 4.1\n4 Incr 3.1 :\n";
  EXPECT_EQ(shown(computed + loops, "7 8 7"), "199 192 199 ");
  EXPECT_THAT(shown("1.2\n1 Con =3 0.1 : 2.2\n2 Apply =7 1.1 :\n" + loops),
              HasSubstr("template 7 takes 2 arguments"));
}

TEST(Dfg, TheTemplateToApplyMayBeComputed) {
  const std::string graph =
      "1.1\n1 Start 0.1 : 2.1\n2 Apply 1.1 =7 : 3.1\n3 Fin 2.1 :\n"
      "*2 it's the square {\n0 Ident 0.0 : 2.1 2.2\n1 Return 2.1 :\n2 Times 0.1 0.2 : 1.1\n"
      "*3\n0 Ident 0.0 :\n1 Ident 0.0 :";
  EXPECT_EQ(shown(graph, "2"), "49 ");
  EXPECT_THAT(shown(graph, "1"), HasSubstr("does not exist"));
  EXPECT_THAT(shown(graph, "3"), HasSubstr("takes 2 arguments, but is given 1"));
}

TEST(Dfg, MistakesAreNamedWithTheirPlace) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"1.1\n1 Tims 0.1 =2 :",
            "t.dfg:2:3: error: 'Tims' is not an operation; did you mean 'Times'?"},
           {"4.1", "t.dfg:1:15: error: this template has no instruction 4"},
           {"1.3\n1 Add 0.1 =2 :", "instruction 1 has 2 inputs"},
           {"1.2\n1 Add 0.1 =2 :", "is a constant, so no arc can lead there"},
           {"1.1\n1 Add 0.1 :", "Add takes 2 inputs, but has 1"},
           {"1.2\n1 Apply =5 0.1 :", "there is no template 5"},
           {"1.1\n1 Incr 0.1 =1 :", "template 0 takes 1 argument"},
           {"1", "expected a link such as 3.1"},
           {"\n0 Fin 0.0 :", "already has an instruction 0"},
           {"\n1 End 0\n2 Fin 0.0", "End has closed the template"},
           {"\n.format 2", "needs a newer Tyne"}}) {
    EXPECT_THAT(shown(text), HasSubstr(message));
  }
}

TEST(Dfg, AnLx3ProgramIsWrittenWithTheThesissOperationsAlone) {
  for (const char* name : {"squares.lx", "binomial.lx"}) {
    const Trial source = example(name);
    const std::string text =
        write_templates(base::make_source(name, source.text), config_with({}).compile());
    EXPECT_THAT(text, testing::AllOf(HasSubstr("IApply"), HasSubstr("Incr"),
                                     testing::Not(HasSubstr("Halt"))));
    EXPECT_EQ(run({.file = "t.dfg", .text = text}).output, run(source).output);
  }
}

}  // namespace
}  // namespace tyne::tests::dfg_test
