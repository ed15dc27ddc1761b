# Both ports of global memory in BRAM.
hardware:
  page_cache: {page_nodes: 64}
testbench:
  block: page_mem
  memory:
    - {address: 0, values: [1, 4, 6, 8, 10]}
  steps:
    - {at: 0, read: {address: 1, nodes: 5}}
    - {at: 1, expect: {response: [1, 4, 6, 8, 10]}}

    # A write to part of a line reads the line first, so the other client has to wait.
    - {at: 10, write: {address: 2, values: [5]}}
    - {read: {client: 1, address: 1, nodes: 3}}
    - {at: 12, expect: {response: {client: 0}}}
    - {at: 13, expect: {response: {client: 1, values: [1, 5, 6]}}}

    # The first of the page's eight lines takes one cycle to arrive.
    - {at: 20, read_page: {page: 0}}
    - {at: 29, expect: {page: {page: 0, first_line: [5, 1, 5, 6, 8, 10, 0, 0]}}}
