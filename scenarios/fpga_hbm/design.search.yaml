# A search around the preset fpga_hbm for the fastest design within half a data-centre FPGA.
version: 1
base: triangles.yaml
axes:
  workload:
    - label: sparse triangles
      program: ../graphs/triangle.dl
      generate: {edge: {nodes: 1e5, edges: 1e6}}
    - label: skewed triangles
      program: ../graphs/triangle.dl
      generate: {edge: {shape: rmat, nodes: 4096}}
    - label: reach
      program: ../datalog/reach.dl
      generate: {edge: {shape: grid, nodes: 900}}
    - label: same generation
      program: ../datalog/same_generation.dl
      generate: {edge: {shape: tree, nodes: 1500}}
    - label: points-to
      program: ../datalog/points_to.dl
      generate:
        address_of: {nodes: 1000, edges: 400, seed: 1}
        copy: {nodes: 1000, edges: 700, seed: 2}
        load: {nodes: 1000, edges: 120, seed: 3}
        store: {nodes: 1000, edges: 120, seed: 4}
  hardware.units: [8, 10, 12, 13, 14, 16]
  hardware.pes: [6, 7, 8, 9, 10, 12]
  hardware.handlers: [1, 2]
  hardware.page_cache.sets: [1024, 2048, 4096]
  hardware.page_cache.page_nodes: [16, 32]
  hardware.arbiter.result_width: [4, 8, 16]
  hardware.memory.bus.lines: [4, 8, 12]
  hardware.evaluator.splits: [512, 2048]
  hardware.evaluator.sorter.lanes: [8, 16, 32]
  hardware.evaluator.merger.lanes: [16, 32, 64]
minimise: [cycles]
subject_to: {luts: 650000, on_chip_bytes: 16MiB, block_rams: 3640, max_clock_mhz: 200}
points: 40
