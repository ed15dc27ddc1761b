# Reachability on a 30 x 30 grid: many iterations with few new tuples each, as on a road network.
version: 1
workload:
  program: reach.dl
  generate:
    edge: {shape: grid, nodes: 900}
