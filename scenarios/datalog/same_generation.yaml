# Cousins in a random tree: few iterations, each with many new tuples.
version: 1
workload:
  program: same_generation.dl
  generate:
    edge: {shape: tree, nodes: 1500, seed: 1}
