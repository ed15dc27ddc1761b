# From the preset thesis to tuned and on to fpga. Each step adds one change to the step before it.
version: 1
base: ../thesis/triangle.yaml
axes:
  hardware:
    - &step0 {label: thesis, pes: 16}
    - &step1 {label: streaming, <<: *step0, pe.last_variable: stream, pe.result_buffer: 32}
    - &step2 {label: small pages, <<: *step1, page_cache: {page_nodes: 64, sets: 32, ways: 4}}
    - &step3 {label: line compare, <<: *step2, iterator: {lookahead_nodes: 8, line_compare: on}}
    - &step4 {label: 4 handlers, <<: *step3, handlers: 4, queues.unit_results.depth: 8}
    - &step5 {label: wide results, <<: *step4, arbiter.result_width: 4}
    - &step6 {label: splitting, <<: *step5, evaluator.splits: 1024}
    - &step7 {label: resume on line, <<: *step6, page_cache.resume_on: line}
    - &step8 {label: tuned, <<: *step7, spill_below_percent: 0, arbiter.routing: least_load}
    - &step9
      <<: *step8
      label: RTL latencies
      iterator: {lookahead_nodes: 8, line_compare: on, probe_cycles: 1, load_cycles: 1}
      pe: {pop_cycles: 2}
      arbiter: {score_cycles: 2, stream_setup_cycles: 2}
      memory.read_cycles: 2
    - &step10
      <<: *step9
      label: no fitted waits
      pe: {pop_cycles: 2, push_cycles: 0, configure_cycles: 1}
      join: {response_cycles: 0, advance_cycles: 0}
      handler: {result_cycles: 2, child_cycles: 2}
      scheduler.dispatch_cycles: 2
    - &step11
      <<: *step10
      label: pipelined
      iterator: {lookahead_nodes: 8, line_compare: on, probe_cycles: 2, load_cycles: 1}
      page_cache.lookup_cycles: 2
      shared_mem.read_cycles: 2
      memory.read_cycles: 3
    - &step12
      <<: *step11
      label: resized
      page_cache: {page_nodes: 64, sets: 128, ways: 4}
      pe.result_buffer: 16
      queues.unit_results.depth: 4
      likely_page_cache: {sets: 16, ways: 2}
    - {label: fpga widths, preset: fpga}  # sized for all five queries, not only the triangle
