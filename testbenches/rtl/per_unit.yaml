# The join mechanisms of the preset fpga_hbm, with few PEs and small caches.
hardware:
  preset: fpga
  units: 2
  pes: 3
  handlers: 1
  max_clauses: 4
  max_variables: 5
  max_iterators: 3
  iterator: {interpolation: on}
  page_cache: {sets: 16, ways: 1, page_nodes: 16}
  arbiter: {streamer: per_unit, streams: 3}
  memory: {kind: hbm2, bus: {lines: 4, latency_ps: 110000}}
