# The arbiter alone; the steps play the part of its two units. Page 1 holds a slice.
hardware:
  units: 2
  page_cache: {page_nodes: 64}
testbench:
  block: arbiter
  memory_cycles: 2
  memory:
    - {address: 64, values: [3, 6, 8, 10, 12]}
  steps:
    - {at: 0, miss: {unit: 1, page: 1}}
    - {at: 11, expect: {fill: {unit: 1, page: 1, first_line: [5, 3, 6, 8, 10, 12, 0, 0]}}}

    # A task goes to the unit that has its page.
    - {at: 50, task: {clauses_at: [[0]], starts: [64]}}
    - {at: 56, expect: {dispatch: {unit: 1}}}
    - {busy_pes: {unit: 1, count: 1}}
    - {at: 70, result: {unit: 1, values: [3]}}
    - {at: 72, expect: {result: [3], idle: off}}

    # Once no unit has the page, the idle unit gets the page, and then the task.
    - {at: 80, eviction: {unit: 1, page: 1}}
    - {at: 90, spill: {unit: 1, clauses_at: [[0]], starts: [64]}}
    - {at: 105, expect: {fill: {unit: 0, page: 1}}}
    - {at: 109, expect: {dispatch: {unit: 0}}}
    - {busy_pes: {unit: 1, count: 0}}
    - {by: 120, expect: {idle: on}}
