# The first design of docs/tutorial.md. follows.csv is a made-up graph, drawn by R-MAT.
version: 1
workload:
  program: triangle.dl
  facts: {follows: follows.csv}
hardware:
  preset: fpga              # gives every key that is not set here
  pes: 2
  max_clauses: 3            # only as wide as a triangle needs: three atoms,
  max_variables: 3          # three variables,
  max_iterators: 2          # and two atoms that share a variable
  page_cache: {sets: 4}
  memory: {rtl_bytes: 64KiB}  # the RTL's room for the trie, which takes 44 KiB
