# A context-sensitive points-to analysis: components, records as contexts, and an aggregate.
version: 1
workload:
  program: contexts/analysis.dl
  macros: [METHODS=200, POLICY=TwoCallSites]
hardware:
  preset: tuned
