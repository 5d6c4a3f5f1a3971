// tyne sweep --slurm on clusters that are busy, elsewhere or oddly set up.
#include <gmock/gmock.h>

#include "sim/sweep/record.h"
#include "tests/support/csv.h"
#include "tests/support/shell.h"

namespace tyne::tests::slurm_test {
namespace {

using testing::Each;
using testing::HasSubstr;
using testing::Not;

class OnSlurm : public testing::Test {
 protected:
  OnSlurm() {
    scratch.write("f.sasl", "1 + 2");
    scratch.write("e.json", R"({"programs": ["f.sasl"], "plots": [],
                                "sweep": {"network.latency": {"from": 1, "to": 10}}})");
  }
  Exit mocked(const std::string& line) {
    return shell(scratch, "for name in sbatch squeue scontrol; do ln -sf " TYNE_ROOT
                          "/tests/tools/mock_slurm $name; done\n" +
                              line);
  }
  Exit submit(const std::string& options = "") {
    return mocked("tyne sweep e.json -o out --slurm " + options);
  }
  std::vector<std::string> collected() {
    mocked("tyne sweep e.json -o out --collect");
    return statuses();
  }
  std::vector<std::string> statuses() {
    return Csv(scratch.read("out/results.csv")).column("status");
  }
  std::ptrdiff_t tasks_queued() { return std::ranges::count(scratch.read("queue"), '\n'); }

  static constexpr const char* full =
      "sbatch: error: Slurm temporarily unable to accept job, sleeping and retrying\n";
  static constexpr const char* policy =
      "sbatch: error: Batch job submission failed: Job violates accounting/QOS policy (job submit "
      "limit, user's size and/or time limits)\n";

  Scratch scratch;
};

TEST_F(OnSlurm, APointThatTimesOutKeepsItsStatistics) {
  scratch.write("endless.tasm", "/0/dist,litv/1,sig/(/1/)\n/1/dist,litv/1,sig/(/1/)");
  scratch.write("e.json", R"({"programs": ["endless.tasm"], "timeout": 0.2, "plots": []})");
  scratch.write("running", "");
  EXPECT_EQ(submit().status, 3);
  const Csv csv(scratch.read("out/results.csv"));
  EXPECT_EQ(csv.text(0, "status"), "timeout");
  EXPECT_GT(csv.number(0, "firings"), 0U);
}

TEST_F(OnSlurm, OnlyTheVariablesThatSayWhereAJobRunsReachSlurm) {
  ASSERT_EQ(mocked("export SQUEUE_PARTITION=x SQUEUE_USERS=x SCONTROL_FEDERATION=1 SBATCH_WAIT=1 "
                   "SBATCH_ARRAY_INX=7 SBATCH_ERROR=x SBATCH_ACCOUNT=lab SCANCEL_PARTITION=x\n"
                   "tyne sweep e.json -o out --slurm --no-wait --sbatch=--wait 2>said\n"
                   "tyne sweep e.json -o out --slurm --no-wait")
                .status,
            0);
  EXPECT_THAT(
      mocked("grep ^sbatch asked").out,
      testing::EndsWith(
          "| SBATCH_ACCOUNT=lab SCONTROL_FEDERATION=1 SQUEUE_PARTITION=x SQUEUE_USERS=x \n"));
  EXPECT_THAT(scratch.read("asked"), Not(HasSubstr("--wait")));
  EXPECT_THAT(mocked("grep -v ^sbatch asked").out,
              testing::AllOf(HasSubstr("squeue"), Not(testing::ContainsRegex("SQUEUE|SCONTROL"))));
  EXPECT_THAT(scratch.read("said"), HasSubstr("'env -u SCANCEL_PARTITION scancel --name=tyne-"));
}

TEST_F(OnSlurm, ATaskIsUnderWayInEveryStateThatIsNotFinal) {
  submit("--no-wait");
  const auto collected_in = [this](const std::string& state) {
    mocked("rm -f out/points/*; awk '{ $3 = \"" + state + "\"; print }' queue >new; mv new queue");
    return collected();
  };
  for (const char* state : {"R", "S", "CG", "SE", "RD", "RF", "RS", "SI", "SO", "RV", "NEW"})
    EXPECT_THAT(collected_in(state), Each("missing")) << state;
  for (const char* state : {"CA", "CD", "F", "TO", "OOM", "NF", "PR", "BF", "DL"})
    EXPECT_THAT(collected_in(state), Each("killed")) << state;
}

TEST_F(OnSlurm, AJobOnAnotherClusterIsLookedForThere) {
  const Exit exit = submit("--no-wait --sbatch=--clusters=far");
  EXPECT_THAT(exit.err, HasSubstr("as job 1 on far\n"));
  EXPECT_THAT(exit.err, HasSubstr("scancel --clusters=far --name="));
  EXPECT_THAT(scratch.read("asked"), HasSubstr("scontrol --clusters=far show config"));
  EXPECT_THAT(collected(), Each("missing"));
  submit("--no-wait");
  EXPECT_EQ(tasks_queued(), 10);
}

TEST_F(OnSlurm, AFullQueueOrASubmitLimitIsFedAsRoomAppears) {
  for (const std::string& refusal :
       {std::string(full), "sbatch: error: QOSMaxSubmitJobPerUserLimit\n" + std::string(policy)}) {
    scratch.write("room", "4");
    scratch.write("refusal", refusal);
    // The test lets the tasks run only when Tyne has said that it waits.
    const Exit exit = mocked(
        "rm -rf out running log; : >queue\n"
        "tyne sweep e.json -o out --slurm --no-wait 2>log & sweep=$!\n"
        "until grep -qs 'as room appears' log; do sleep 0.05; done; touch running\n"
        "wait $sweep && tyne sweep e.json -o out --slurm");
    ASSERT_EQ(exit.status, 0) << scratch.read("log") << exit.err;
    EXPECT_THAT(scratch.read("log"), HasSubstr("Submitted 4 points"));
    EXPECT_THAT(scratch.read("log"), HasSubstr("stays to submit the last 6 points"));
    EXPECT_THAT(exit.err, Not(HasSubstr("Submitted")));
    EXPECT_THAT(statuses(), Each("done"));
    EXPECT_EQ(mocked("cat out/slurm/*/tasks | wc -l").out, "10\n");
  }
}

TEST_F(OnSlurm, ALimitThatWaitingCannotLiftIsAnErrorAndCostsNoRecord) {
  mocked("tyne sweep e.json -o out");
  const std::string records = mocked("cat out/points/*").out;
  scratch.write("room", "0");
  for (const std::string reason : {"AssocMaxSubmitJobLimit", "QOSMaxWallDurationPerJobLimit"}) {
    scratch.write("refusal", "sbatch: error: " + reason + "\n" + policy);
    const Exit exit = submit("--force");
    EXPECT_EQ(exit.status, 2);
    EXPECT_THAT(exit.err, HasSubstr("sbatch failed: sbatch: error: " + reason));
    EXPECT_EQ(mocked("cat out/points/*").out, records);
  }
}

TEST_F(OnSlurm, ALossNeverReplacesARecordThatThisHostHadNotSeen) {
  using namespace sim::sweep;
  mocked("mkdir -p out/points");
  Plan plan(read_experiment(scratch.path("e.json")), "test");
  const Records records(scratch.path("out"), plan);
  records.run_and_store(plan.resolve(0));
  for (const std::size_t point : {0U, 1U}) records.store_loss(plan.resolve(point), "lost");
  EXPECT_TRUE(records.is_settled(plan.ids()[0]));
  EXPECT_THAT(scratch.read("out/points/" + plan.ids()[1] + ".json"), HasSubstr("killed"));
}

TEST_F(OnSlurm, TheRealOneIsFilledToItsLimitWhateverTheEnvironmentSays) {
  if (shell(scratch, "PATH=$PATH:/usr/sbin; command -v slurmd").status != 0)
    GTEST_SKIP() << ".ci/run installs Slurm";
  scratch.write("script", R"sh(
    settings='env SQUEUE_PARTITION=other SQUEUE_USERS=nobody SQUEUE_STATES=F SBATCH_WAIT=1'
    for log in first second; do
      $settings tyne sweep e.json -o out --slurm --no-wait --sbatch=--hold 2>$log & sweep=$!
      until grep -qs 'as room appears' $log; do kill -0 $sweep || exit; sleep 0.05; done
      kill $sweep; wait $sweep
      squeue -h -r | wc -l
    done
    $settings tyne sweep e.json -o out --collect || true
  )sh");
  const Exit exit = shell(scratch, "MORE_SLURM_CONF=MaxJobCount=7 timeout 110 " TYNE_ROOT
                                   "/tests/tools/one_node_slurm sh script");
  ASSERT_EQ(exit.status, 0) << exit.err << scratch.read("first");
  const int queued = std::stoi(exit.out);
  EXPECT_THAT(queued, testing::AnyOf(6, 7));  // versions differ in whether the limit may be reached
  EXPECT_EQ(exit.out, std::to_string(queued) + "\n" + std::to_string(queued) + "\n");
  EXPECT_THAT(scratch.read("second"), HasSubstr("Not submitted: " + std::to_string(10 - queued)));
  EXPECT_THAT(scratch.read("second"), HasSubstr("The jobs go on"));
  EXPECT_THAT(statuses(), Each("missing"));
}

}  // namespace
}  // namespace tyne::tests::slurm_test
