#include "testbenches/support/sweep_bench.h"

namespace joinsim::testing {
namespace {

// One node, in a network of its own. When the namespace's first process ends, so do the daemons.
constexpr const char* kWithSlurm = R"script(set -e
ip link set lo up
ip address add 127.0.0.2/8 dev lo
mkdir state spool
cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=4 State=UNKNOWN
PartitionName=all Nodes=node Default=YES State=UP
MaxArraySize=3
END
export SLURM_CONF=$PWD/slurm.conf PATH=$PATH:/usr/sbin
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D -N node >slurmd.log 2>&1 &
timeout 60 bash -c 'until sinfo -h -o %T 2>/dev/null | grep -qx idle; do sleep 0.2; done'
timeout 200 bash test.sh
)script";

struct SlurmBench : SweepBench {
  static constexpr const char* kIsolated = "unshare --net --pid --fork --kill-child ";

  bool skipped() const {
    return skippedWithout(
        shell(kIsolated + std::string("test -x /usr/sbin/slurmd")).exitStatus == 0,
        "Slurm, and the right to make a network namespace");
  }

  /// Runs a script beside a cluster whose arrays have at most three tasks.
  Run onCluster(const std::string& script) const {
    write("with_slurm.sh", kWithSlurm);
    write("test.sh", script);
    Run run =
        shell("export joinsim; " + std::string(kIsolated) + "--mount-proc bash with_slurm.sh");
    INFO(run.errors << shell("tail *.log").out);
    REQUIRE(run.exitStatus == 0);
    return run;
  }
};

}  // namespace

TEST_CASE_METHOD(SlurmBench, "A sweep gives the same table through Slurm, from any folder") {
  if (skipped()) return;
  const Run run = onCluster(R"script(set -e
    odd="='<script> \"a\" \$(touch ran)"
    mkdir "$odd"
    cp "$joinsim" "$odd"
    "./$odd/joinsim" sweep s.yaml --slurm -o "$odd/out"
    cp "$odd/out/results.csv" .)script");
  CHECK_THAT(run.errors, Contains("submitted Slurm job 1"));
  CHECK(read("results.csv") == sweep("local"));
  CHECK(shell("find . -name ran").out.empty());
}

TEST_CASE_METHOD(SlurmBench, "A search finds the same through Slurm, a job for each batch") {
  if (skipped()) return;
  write("s.yaml", read("s.yaml") + "points: 4\nbatch: 2\n");
  CHECK_THAT(onCluster("\"$joinsim\" search s.yaml --slurm -o out").errors,
             Contains("submitted Slurm job 3"));
  REQUIRE(joinsim("search s.yaml -o local").exitStatus == 0);
  CHECK(read("out/designs.csv") == read("local/designs.csv"));
}

TEST_CASE_METHOD(SlurmBench,
                 "Ctrl-C cancels a Slurm array, and a rerun waits for one that is left") {
  if (skipped()) return;
  const Run run = onCluster(R"script(
    start() {
      "$joinsim" sweep s.yaml --slurm -o out 2>"$1" >&2 & pid=$!
      until grep -qs "Slurm job" "$1"; do sleep 0.1; done
    }
    scontrol update partition=all state=down
    start cancelled.txt; kill -INT $pid; wait $pid; echo "status $?, queued $(squeue -h | wc -l)"
    start killed.txt; kill -KILL $pid; wait $pid
    start rerun.txt
    scontrol update partition=all state=up
    wait $pid)script");
  CHECK(run.out == "status 3, queued 0\n");
  CHECK_THAT(read("cancelled.txt"), Contains("cancelled Slurm job 1\n0 of 8 points ok"));
  CHECK_THAT(read("rerun.txt"), Contains("waiting for Slurm job 2") &&
                                    !Contains("submitted Slurm") && Contains("8 of 8 points ok"));
}

}  // namespace joinsim::testing
