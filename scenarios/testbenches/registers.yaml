# What firmware would do, a register at a time. docs/cosimulation.md has the register map.
workload: {program: figure_4_1.dl}
testbench:
  steps:
    - {at: 0, expect: {registers: {id: 0x4E494F4A, version: 1}}}

    # Memory holds no image yet.
    - {at: 10, write: {descriptor: 0x1000, irq_enable: 3, control: 1}}
    - {by: 100, expect: {interrupt: on, status: error, error: descriptor}}

    # Without a result ring, the accelerator only counts the results.
    - {load: {address: 0x1000}}
    - {write: {control: 1}}
    - {expect: {interrupt: off, status: busy}}
    - {by: 1000, expect: {interrupt: on, status: done, results: 2, registers: {ring_head: 0}}}
