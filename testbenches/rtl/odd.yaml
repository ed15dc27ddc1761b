# Every option that the presets leave off, with sizes that divide nothing and steps that take longer.
hardware:
  preset: fpga
  units: 3
  pes: 4
  handlers: 3
  max_clauses: 6
  max_variables: 6
  max_iterators: 3
  spill_below_percent: 70
  iterator: {lookahead_nodes: 4, interpolation: on, request_cycles: 2, probe_cycles: 3, load_cycles: 2, compare_cycles: 2, response_cycles: 1}
  join: {search_cycles: 2, response_cycles: 1, advance_cycles: 1}
  pe: {result_buffer: 5, counting: on, emit_cycles: 2, push_cycles: 1, pop_cycles: 3}
  scheduler: {dispatch_cycles: 3}
  handler: {child_cycles: 6, end_cycles: 3}
  page_cache: {sets: 2, ways: 3, page_nodes: 32, replacement: fifo, lookup_cycles: 3, report_cycles: 4, place_cycles: 3}
  shared_mem: {banks: 2, line_write_cycles: 2}
  likely_page_cache: {sets: 1, ways: 3}
  arbiter: {result_width: 2, collect_cycles: 2, score_cycles: 3, forward_cycles: 2, streams: 4, stream_setup_cycles: 3}
  memory: {address_bits: 18, line_cycles: 3}
  evaluator: {splits: 7}
  queues:
    children: {depth: 3, latency: 2}
    unit_results: {depth: 3, latency: 3}
    misses: {latency: 2}
