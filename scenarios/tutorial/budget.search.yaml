# The fastest design for the tutorial's graph within 35,000 LUTs.
version: 1
base: design.yaml
axes:
  hardware.units: [1, 2]
  hardware.pes: [2, 4, 6, 8, 12]
  hardware.handlers: [1, 2]
  hardware.page_cache.sets: [4, 16, 64]
  hardware.iterator.lookahead_nodes: [2, 4, 8]
minimise: [cycles]
subject_to: {luts: 35000, block_rams: 100}
points: 20
