# The join of the paper's Figure 5: records of one packet, and ten matches for each probe record.
version: 1
engine: dbmesh
workload:
  program: uniform.dl
  generate:
    build: {shape: tree, nodes: 129}  # the keys 1 to 128, which fill one pipeline
    probe: {nodes: 119, edges: 3000}
hardware:
  width: 26
  # The paper models no memory behind its ports, so these keep the memory from stalling them.
  write_buffer.lines: 4096
  memory.dram: {banks: 64, refi_ps: 0}
