# Searches 4,608 designs for the fastest within 100,000 LUTs, on two of the thesis's queries.
version: 1
base: tuned.yaml
axes:
  workload.benchmark.query: [triangle, cycle4]
  workload.benchmark.results: [1e5]
  hardware.units: [1, 2, 4]
  hardware.pes: [2, 4, 8, 12, 16, 24, 32, 48]
  hardware.handlers: [1, 2, 4, 8]
  hardware.shared_mem.banks: [1, 2]
  hardware.page_cache.sets: [8, 32, 128]
  hardware.arbiter.streams: [1, 2]
  hardware.arbiter.result_width: [1, 2, 4, 8]
minimise: [cycles]
subject_to: {luts: 100000}
points: 60
