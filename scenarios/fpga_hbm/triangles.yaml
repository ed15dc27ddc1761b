# The triangles of a sparse random graph on the preset fpga_hbm. For 1e7 edges among 1e6 nodes, set
# `timing: sampled`.
version: 1
workload:
  program: ../graphs/triangle.dl
  generate:
    edge: {shape: random, nodes: 1e5, edges: 1e6}
hardware:
  preset: fpga_hbm
