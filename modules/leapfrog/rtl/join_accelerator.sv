// The whole join accelerator of the thesis's Figure 5.1: the Arbiter, the Units, the queues between
// them, and PageMem unless MEMORY_PAGES is 0.
//
// After a reset, wait for `ready`. A task is taken in the cycle of submit_pop. Results go to a queue
// outside, as a result_queue takes them. While it is idle, port B may change PageMem, and each
// page that has changed must be invalidated, one a cycle.
//
// An external memory is not held back, since there is room for each page that was asked for. A reset does not cancel
// its reads, so let them end first.
module join_accelerator
  import config_pkg::*;
  import trie_pkg::*;
(
    input  logic clk,
    input  logic rst,
    output logic ready,
    output logic idle,

    input  logic  submit_valid,
    input  task_t submitted,
    output logic  submit_pop,

    input  logic       result_room,
    output logic       result_reserve,
    output logic       result_write,
    output burst_t     result_burst,
    output beat_keys_t result_keys,

    input logic  invalidate,
    input page_t invalidated_page,

    // Only one of these two groups is used.
    // verilator lint_off UNUSEDSIGNAL
    input  logic         b_write,
    input  global_line_t b_line,
    input  memory_line_t b_write_data,
    output memory_line_t b_read_data,

    output logic         [MEMORY_PORTS-1:0] memory_read,                  // of a whole page
    output page_t                           memory_page   [MEMORY_PORTS],
    input  logic         [MEMORY_PORTS-1:0] external_valid,               // for each line, in order
    input  memory_line_t                    external_line [MEMORY_PORTS],
    // verilator lint_on UNUSEDSIGNAL

    output pe_count_t busy_pes[UNITS]
);

  logic [MEMORY_PORTS-1:0] memory_valid;
  line_t memory_line[MEMORY_PORTS];

  if (MEMORY_PAGES > 0) begin : g_on_chip
    page_mem page_mem (.*);
  end else begin : g_external
    assign memory_valid = external_valid;
    assign b_read_data  = '0;
    for (genvar s = 0; s < MEMORY_PORTS; s++) assign memory_line[s] = nodes_of(external_line[s]);
  end

  logic [UNITS-1:0] dispatch_room, dispatch_push, spill_valid, spill_pop, burst_valid, burst_pop;
  logic [UNITS-1:0] miss_valid, miss_pop, eviction_valid, eviction_pop;
  logic [UNITS-1:0] fill_request, line_valid, line_pop, fill_done;
  task_t dispatched, spill[UNITS];
  load_t load[UNITS];
  page_t miss[UNITS], eviction[UNITS], fill_page[UNITS];
  line_t line[UNITS];
  burst_t burst[UNITS];
  beat_t read_beat;
  beat_keys_t read_keys[UNITS];

  logic arbiter_ready, arbiter_idle;
  logic [UNITS-1:0] unit_ready, unit_idle, link_empty;
  assign ready = arbiter_ready && &unit_ready;
  assign idle  = arbiter_idle && &unit_idle && &link_empty;

  arbiter arbiter (.ready(arbiter_ready), .idle(arbiter_idle), .*);

  for (genvar u = 0; u < UNITS; u++) begin : g_unit
    logic unit_task_valid, unit_task_pop, unit_spill_room, unit_spill_reserve, unit_spill_write;
    logic unit_miss_room, unit_miss_push, unit_eviction_room, unit_eviction_push;
    logic unit_result_room, unit_result_reserve, unit_result_write;
    task_t unit_task, unit_spill;
    page_t unit_miss, unit_eviction;
    burst_t unit_result_burst;
    beat_keys_t unit_result_keys;

    logic [bits_for(UNIT_TASKS_DEPTH+1)-1:0] queued_tasks;
    assign load[u] = load_t'(busy_pes[u]) + load_t'(queued_tasks);

    link link (
        .dispatch_room(dispatch_room[u]), .dispatch_push(dispatch_push[u]),
        .spill_valid(spill_valid[u]), .spill(spill[u]), .spill_pop(spill_pop[u]),
        .miss_valid(miss_valid[u]), .miss(miss[u]), .miss_pop(miss_pop[u]),
        .eviction_valid(eviction_valid[u]), .eviction(eviction[u]), .eviction_pop(eviction_pop[u]),
        .burst_valid(burst_valid[u]), .burst(burst[u]), .burst_pop(burst_pop[u]), .read_keys(read_keys[u]),
        .empty(link_empty[u]),
        .*
    );

    unit unit (
        .clk, .rst, .ready(unit_ready[u]), .idle(unit_idle[u]), .busy_pes(busy_pes[u]),
        .task_valid(unit_task_valid), .outside_task(unit_task), .task_pop(unit_task_pop),
        .result_room(unit_result_room), .result_reserve(unit_result_reserve),
        .result_write(unit_result_write), .result_burst(unit_result_burst), .result_keys(unit_result_keys),
        .spill_room(unit_spill_room), .spill_reserve(unit_spill_reserve),
        .spill_write(unit_spill_write), .spill(unit_spill),
        .miss_room(unit_miss_room), .miss_push(unit_miss_push), .miss(unit_miss),
        .eviction_room(unit_eviction_room), .eviction_push(unit_eviction_push), .eviction(unit_eviction),
        .fill_request(fill_request[u]), .fill_page(fill_page[u]), .fill_done(fill_done[u]),
        .line_valid(line_valid[u]), .fill_line(line[u]), .line_pop(line_pop[u]),
        .invalidate, .invalidated_page
    );
  end

  changes_memory_while_idle : assert property (@(posedge clk) disable iff (rst)
      invalidate || b_write |-> idle);
  gets_tasks_when_ready : assert property (@(posedge clk) disable iff (rst) submit_valid |-> ready);

endmodule
