# triangle(a, b, c) :- edge(a, b), edge(b, c), edge(a, c), on a core of two PEs.
hardware: {pes: 2}
testbench:
  block: core
  memory:
    - {address: 0, tuples: [[1, 2], [1, 3], [1, 4], [2, 3], [2, 4], [3, 4]]}
  steps:
    - at: 0
      task: &triangles
        clauses_at: [[0, 2], [0, 1], [1, 2]]    # the atoms that have a, b and c
        starts: [0, 0, 0]                       # all three read the trie at address 0
    - {by: 100, expect: {busy_pes: 2}}
    - {at: 132, expect: {result: [1, 2, 3]}}
    - {at: 154, expect: {result: [2, 3, 4]}}
    - {at: 172, expect: {result: [1, 2, 4]}}
    - {at: 247, expect: {result: [1, 3, 4]}}
    - {by: 300, expect: {busy_pes: 0, spills: 0}}

    # Now the core spills a task for each value of a, and finds no result itself.
    - {at: 1000, spill_children: on}
    - {task: *triangles}
    - {at: 1039, expect: {spill: {values: [1], starts: [4, 0, 4]}}}
    - {by: 1100, expect: {busy_pes: 0, spills: 3, results: 4}}
