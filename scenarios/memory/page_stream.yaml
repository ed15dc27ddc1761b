# Shows how DDR and HBM affect the page stream (thesis 5.2.2). Sixteen PEs thrash one small cache,
# so they mostly wait for pages. Vary hardware.memory.kind and hardware.clock_mhz; docs/memory.md
# has the answer.
version: 1
timing: fast
workload:
  benchmark: {query: triangle, results: 1000000, seed: 1}
hardware:
  pes: 16
  clock_mhz: 1000
  memory: {kind: ddr4}
