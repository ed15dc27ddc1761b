# The triangles of a sparse random graph in DRAM, from a sample. Try 1e8 edges among 1e7 nodes, or
# `shape: rmat` for a skewed graph.
version: 1
timing: sampled
workload:
  program: triangle.dl
  generate:
    edge: {shape: random, nodes: 1e5, edges: 1e6}
hardware:
  preset: tuned
  memory: {kind: ddr4}
