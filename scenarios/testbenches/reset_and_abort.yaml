# One job is reset, and another is aborted. The jobs after them must still give the right answer.
workload:
  benchmark: {query: triangle, results: 1000}
hardware: {units: 2, pes: 4}
testbench:
  steps:
    - {at: 0, start: {}}
    - {at: 5000, reset: {cycles: 10}}
    - {expect: {status: idle, results: 0}}

    - {at: 10000, start: {}}
    - {by: 50000, expect: {results: {at_least: 100}}}
    - {abort: {}}
    - {by: 60000, expect: {status: error, error: aborted, interrupt: on}}

    - {start: {workload: {program: figure_4_1.dl}}}
    - {by: 70000, expect: {status: done, results: 2}}
    - {start: {}}
    - {by: 1e6, expect: {jobs: 2}}
