# The paper's linear join of 2 x 10^8 friendships, estimated with the assumptions of its authors' model.
version: 1
engine: plasticine
workload:
  program: ../graphs/path4.dl
  fact_dir: ../graphs
hardware:
  method: estimate
  memory.bytes: 2e12
  estimate:
    records: 2e8
    keys: 7e5
    uneven: off
    vector_partitioning: off
    vector_pairing: off
    row_ids: on
    spill: whole_table
    read_back_bytes: 2e12
