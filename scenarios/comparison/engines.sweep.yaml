# Runs every engine on small workloads, once with its paper's memory and once with a common DDR4.
# Each engine starts from shuffled rows, except TrieJax, whose host builds its tries. Add your own
# workload to the first axis.
version: 1
axes:
  workload:
    - &graph
      label: triangle
      program: ../graphs/triangle.dl
      generate: {edge: {nodes: 1000, edges: 12000}}
    - {<<: *graph, label: path3, program: ../graphs/path3.dl}  # DB-Mesh joins only two atoms
    - {<<: *graph, label: path4, program: ../graphs/path4.dl}
    - {<<: *graph, label: cycle4, program: ../graphs/cycle4.dl}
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
  scenario:
    - {label: leapfrog fpga, engine: leapfrog, hardware: {preset: fpga, evaluator.inputs: tuples}}
    - {label: leapfrog fpga_hbm, engine: leapfrog, hardware: {preset: fpga_hbm, evaluator.inputs: tuples}}
    - {label: triejax, engine: triejax}
    - {label: plasticine, engine: plasticine, hardware: {inputs: shuffled, counting: off}}
    - {label: dbmesh, engine: dbmesh}
    - {label: gpulog, engine: gpulog, hardware.inputs: shuffled}
  hardware.memory:
    - {label: own}
    - {label: same, kind: ddr4, dram.channels: 4, dram.reorders: on}
