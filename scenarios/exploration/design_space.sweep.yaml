# Designs near the preset tuned.
version: 1
base: tuned.yaml
axes:
  hardware.handlers: [1, 4]
  hardware.page_cache.sets: [16, 32, 64]
  hardware.pes: [2, 4, 8, 16, 32]
