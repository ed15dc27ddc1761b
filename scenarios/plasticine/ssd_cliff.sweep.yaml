# A cascade of two-way joins slows tenfold once its intermediate table spills to the SSD. The
# multiway join has no intermediate table.
version: 1
base: friends.yaml
axes:
  hardware.algorithm: [multiway, cascade]
  hardware.memory.bytes: [2e6, 4e6, 6e6, 8e6, 12e6, 16e6]
