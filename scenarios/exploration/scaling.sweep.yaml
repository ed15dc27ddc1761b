# The preset tuned on 1 to 64 units: unchanged, and then with each bottleneck removed in turn.
version: 1
base: tuned.yaml
axes:
  timing: [fast]
  workload.benchmark.results: [1e7]
  workload.benchmark.size_only: [on]
  hardware:
    - {label: tuned}
    - {label: 64 streams, arbiter.streams: 64}
    - {label: and 32 wide, arbiter.streams: 64, arbiter.result_width: 32, queues.output.depth: 16}
    - {label: counting, arbiter.streams: 64, pe.counting: on}
  hardware.units: [1, 2, 4, 8, 16, 32, 64]
