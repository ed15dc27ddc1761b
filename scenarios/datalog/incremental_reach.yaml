# A large relation that gains a few tuples in each of many iterations: the case for which the thesis
# stores a relation in three tiers. Compare with
# --set hardware.evaluator.merge_into_full=every_iteration.
version: 1
workload:
  rules: |
    .decl edge, reach(from: number, to: number)
    .input edge, reach
    .printsize reach
    reach(20000, 0).
    reach(20000, to) :- reach(20000, via), edge(via, to).
  generate:
    edge: {shape: grid, nodes: 900}
    reach: {shape: random, nodes: 10000, edges: 100000}
