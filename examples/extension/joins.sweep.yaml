# Compares merge_join.cpp with joinsim's leapfrog join. A merge is quick on slices of similar
# length. If one slice is much longer, the merge scans the nodes that the leapfrog join skips.
version: 1
base: intersect.yaml
axes:
  workload.generate:
    - {label: 20 and 20, r: {nodes: 400, edges: 8000}, s: {nodes: 400, edges: 8000, seed: 2}}
    - {label: 2 and 200, r: {nodes: 400, edges: 800}, s: {nodes: 400, edges: 80000, seed: 2}}
  hardware.leapfrog_join.implementation: [model, merge]
