# Compares least_frequently_used.cpp with joinsim's policies. With counter_bits 0 it equals LRU.
version: 1
axes:
  workload.benchmark.results: [1e5]
  hardware.page_cache:
    - &small {label: lru, page_nodes: 64, sets: 2, ways: 8}
    - {<<: *small, label: fifo, replacement: fifo}
    - {<<: *small, label: lfu 0, replacement: lfu, lfu.counter_bits: 0}
    - {<<: *small, label: lfu 4, replacement: lfu, lfu.counter_bits: 4}
