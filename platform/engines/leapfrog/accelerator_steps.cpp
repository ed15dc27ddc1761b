#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <map>
#include <string_view>

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <fmt/format.h>

#include "platform/engines/leapfrog/accelerator_bench.h"
#include "platform/engines/testbench/conditions.h"
#include "platform/scenario/scenario.h"

namespace joinsim::leapfrog {
namespace {

using testbench::Action;
using testbench::Condition;
using Outlook = testbench::Discrepancy::Outlook;

struct NamedRegister {
  std::string_view name;
  unsigned offset = 0;
  bool isWritable = false;
};

constexpr std::array<NamedRegister, 22> kNamedRegisters{{
    {"id", JOINSIM_REG_ID},
    {"version", JOINSIM_REG_VERSION},
    {"page_nodes", JOINSIM_REG_PAGE_NODES},
    {"descriptor", JOINSIM_REG_DESCRIPTOR, true},
    {"memory_bytes", JOINSIM_REG_MEMORY_BYTES, true},
    {"control", JOINSIM_REG_CONTROL, true},
    {"status", JOINSIM_REG_STATUS},
    {"error_cause", JOINSIM_REG_ERROR_CAUSE},
    {"error_detail", JOINSIM_REG_ERROR_DETAIL},
    {"irq_enable", JOINSIM_REG_IRQ_ENABLE, true},
    {"irq_pending", JOINSIM_REG_IRQ_PENDING},
    {"irq_clear", JOINSIM_REG_IRQ_CLEAR, true},
    {"ring_base", JOINSIM_REG_RING_BASE, true},
    {"ring_bytes", JOINSIM_REG_RING_BYTES, true},
    {"ring_head", JOINSIM_REG_RING_HEAD},
    {"ring_tail", JOINSIM_REG_RING_TAIL, true},
    {"cycles", JOINSIM_REG_CYCLES},
    {"total_cycles", JOINSIM_REG_TOTAL_CYCLES},
    {"results", JOINSIM_REG_RESULTS},
    {"iterations", JOINSIM_REG_ITERATIONS},
    {"bytes_read", JOINSIM_REG_BYTES_READ},
    {"bytes_written", JOINSIM_REG_BYTES_WRITTEN},
}};

/// The entries of a map whose keys are registers, each with its register.
std::vector<std::pair<Section, NamedRegister>> registersIn(const Section& section) {
  std::vector<std::string> names;
  for (const NamedRegister& known : kNamedRegisters) names.emplace_back(known.name);
  section.allow(names);
  if (!section.hasKeys()) section.refuse("name some registers, as in {irq_enable: 3}");
  std::vector<std::pair<Section, NamedRegister>> registers;
  for (const Section& entry : section.entries()) {
    registers.emplace_back(entry,
                           *std::ranges::find(kNamedRegisters, entry.name(), &NamedRegister::name));
  }
  return registers;
}

template <class Function>
auto onBench(Function function) {
  return testbench::on<AcceleratorBench>(function);
}

testbench::Probe registerAt(unsigned offset) {
  return onBench([offset](AcceleratorBench& bench) { return bench.system.host.read(offset); });
}

/// The cycle in which each job arrives, counted from the step. The first arrives at 0.
std::vector<Cycles> readArrivals(const Section& start) {
  const std::uint64_t jobs = start["jobs"].numberOr(1, {1, 100'000});
  const auto interval =
      static_cast<double>(start["interval"].numberOr(0, {0, 10'000'000'000}, "cycles"));
  const bool isEven = start["arrivals"].choice({"poisson", "even"}) == 1;
  boost::random::mt19937 random(
      static_cast<unsigned>(start["seed"].numberOr(1, {0, std::numeric_limits<unsigned>::max()})));
  std::vector<Cycles> arrivals;
  for (double intervals = 0; arrivals.size() < jobs;) {
    arrivals.emplace_back(static_cast<std::uint64_t>(std::llround(intervals * interval)));
    intervals += isEven ? 1 : boost::random::exponential_distribution<>()(random);
  }
  if (arrivals.back().count() > testbench::kAnyCycle.max) {
    start.refuse(
        fmt::format("the last of these jobs would arrive after cycle {}, which is the limit",
                    testbench::kAnyCycle.max));
  }
  return arrivals;
}

Action readWrite(const Section& section) {
  std::vector<std::pair<unsigned, std::uint64_t>> writes;
  for (const auto& [entry, known] : registersIn(section)) {
    if (!known.isWritable) entry.refuse(fmt::format("the register {} is read-only", known.name));
    writes.emplace_back(known.offset, entry.number(testbench::kAnyAmount, "bytes"));
  }
  return onBench([writes](AcceleratorBench& bench) {
    for (const auto& [offset, value] : writes) bench.system.host.write(offset, value);
  });
}

Action readReset(const Section& section) {
  section.allow({"cycles"});
  const Cycles cycles(section["cycles"].numberOr(1, {1, 10'000'000'000}, "cycles"));
  return onBench([cycles](AcceleratorBench& bench) { bench.jobs.reset(cycles); });
}

Action readAbort(const Section& section) {
  section.allow({});
  return onBench([](AcceleratorBench& bench) {
    bench.system.host.write(JOINSIM_REG_CONTROL, JOINSIM_CONTROL_ABORT);
  });
}

// An error that a step expects does not fail the run.
std::vector<Condition> excusingIf(bool isError, Condition condition) {
  if (isError) {
    condition.whenMet = onBench([](AcceleratorBench& bench) { bench.jobs.excuseLatestError(); });
  }
  return {condition};
}

std::vector<Condition> readStatus(const Section& section) {
  const std::vector<std::string> names{"idle", "busy", "done", "error"};
  return excusingIf(names[section.choice(names)] == "error",
                    testbench::nameIs(section, names, Outlook::announced, [](auto& bench) {
                      return std::bit_width(registerAt(JOINSIM_REG_STATUS)(bench));
                    }));
}

std::vector<Condition> readError(const Section& section) {
  const std::vector<std::string> names{"none",        "bus",  "descriptor", "unsuited",
                                       "memory_full", "ring", "aborted"};
  return excusingIf(
      section.choice(names) != JOINSIM_ERROR_NONE,
      testbench::nameIs(section, names, Outlook::announced, registerAt(JOINSIM_REG_ERROR_CAUSE)));
}

std::vector<Condition> readLatency(const Section& section) {
  const std::map<std::string, Cycles Latency::*> percentiles{{"p50", &Latency::p50},
                                                             {"p90", &Latency::p90},
                                                             {"p99", &Latency::p99},
                                                             {"max", &Latency::max}};
  section.allow({"p50", "p90", "p99", "max"});
  std::vector<Condition> conditions;
  for (const Section& entry : section.entries()) {
    const auto probe = [member = percentiles.at(entry.name())](AcceleratorBench& bench) {
      return (latencyOf(bench.jobs.jobs()).value_or(Latency()).*member).count();
    };
    conditions.push_back(
        testbench::amountIs(entry, "latency." + entry.name(), Outlook::announced, onBench(probe)));
  }
  return conditions;
}

decltype(testbench::Vocabulary::conditions) acceleratorConditions() {
  const auto interrupt = [](const Section& section) {
    return std::vector{testbench::nameIs(
        section, {"off", "on"}, Outlook::announced,
        onBench([](AcceleratorBench& bench) { return bench.system.interrupt.read(); }))};
  };
  const auto results = [](const Section& section) {
    return std::vector{testbench::amountIs(section, "results", Outlook::unannounced,
                                           registerAt(JOINSIM_REG_RESULTS))};
  };
  const auto jobs = [](const Section& section) {
    return std::vector{testbench::amountIs(
        section, "the number of jobs done", Outlook::announced,
        onBench([](AcceleratorBench& bench) { return bench.jobs.doneJobs(); }))};
  };
  const auto registers = [](const Section& section) {
    std::vector<Condition> conditions;
    for (const auto& [entry, known] : registersIn(section)) {
      conditions.push_back(testbench::amountIs(entry, "the register " + entry.name(),
                                               Outlook::unannounced, registerAt(known.offset)));
    }
    return conditions;
  };
  return {{"status", readStatus},  {"error", readError}, {"interrupt", interrupt},
          {"results", results},    {"jobs", jobs},       {"latency", readLatency},
          {"registers", registers}};
}

class StepReader {
 public:
  StepReader(std::span<const LoadableWorkload> workloads, const Accelerator::Config& config)
      : workloads_(workloads), config_(config) {}

  AcceleratorScript read(const Section& steps) {
    read_.script = testbench::readScript(steps, {actions(), acceleratorConditions()});
    return std::move(read_);
  }

 private:
  decltype(testbench::Vocabulary::actions) actions() {
    return {{"start", std::bind_front(&StepReader::readStart, this)},
            {"reset", readReset},
            {"abort", readAbort},
            {"traffic", std::bind_front(&StepReader::readTraffic, this)},
            {"load", std::bind_front(&StepReader::readLoad, this)},
            {"write", readWrite}};
  }

  const LoadableWorkload& workloadOf(const Section& step) const {
    const std::string key = step["workload"].isGiven() ? step["workload"].key() : kOwnWorkload;
    for (const LoadableWorkload& workload : workloads_) {
      if (workload.source->key == key) return workload;
    }
    step.refuse(fmt::format("'{}' needs a workload, of its own or of the scenario", step.name()));
  }

  Action readStart(const Section& section) {
    constexpr std::size_t kMostJobs = 1'000'000;
    section.allow({"workload", "jobs", "interval", "arrivals", "seed"});
    std::vector<Cycles> arrivals = readArrivals(section);
    if ((jobs_ += arrivals.size()) > kMostJobs) {
      section.refuse(fmt::format("a testbench starts at most {} jobs in all", kMostJobs));
    }
    return onBench([&workload = workloadOf(section), arrivals](AcceleratorBench& bench) {
      for (const Cycles arrival : arrivals) bench.jobs.submit(workload, bench.cycle() + arrival);
    });
  }

  Action readLoad(const Section& section) const {
    section.allow({"workload", "address"});
    const ProgramImage& image = workloadOf(section).image;
    const Program& program = workloadOf(section).source->program;
    const std::uint64_t bytes = image.descriptorBytes().size() + image.nodeBytes().size();
    const std::uint64_t room = config_.memory.bytes() - std::min(bytes, config_.memory.bytes());
    return onBench([&image, &program, address = section["address"].numberOr(0, {0, room}, "bytes"),
                    where = section.where()](AcceleratorBench& bench) {
      if (bench.jobs.isBusy()) {
        return bench.fail(where,
                          "a job is using the memory; before a load, expect that it has ended");
      }
      Host& host = bench.system.host;
      host.load(image, address);
      if (program.callsHost()) host.calls->serve(std::make_shared<Dictionary>(program.dictionary));
    });
  }

  Action readTraffic(const Section& section) {
    if (!config_.memory.dramKind()) {
      section.refuse("traffic needs a DRAM; set hardware.memory.kind to ddr3, ddr4 or hbm2");
    }
    read_.hasTraffic = true;
    return onBench([traffic = testbench::TrafficGenerator::Traffic::read(section)](
                       AcceleratorBench& bench) { bench.traffic->set(traffic); });
  }

  const std::span<const LoadableWorkload> workloads_;
  const Accelerator::Config& config_;
  AcceleratorScript read_;
  std::size_t jobs_ = 0;
};

}  // namespace

AcceleratorScript readAcceleratorScript(const Section& testbench,
                                        std::span<const LoadableWorkload> workloads,
                                        const Accelerator::Config& config) {
  for (const char* key : {"memory", "memory_cycles"}) {
    if (!testbench[key].isGiven()) continue;
    testbench[key].refuse(testbench[key].key() +
                          " is only for a testbench of one block; set testbench.block");
  }
  testbench.allow({"block", "steps"});
  return StepReader(workloads, config).read(testbench["steps"]);
}

}  // namespace joinsim::leapfrog
