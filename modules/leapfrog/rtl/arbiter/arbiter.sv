// Routes tasks, streams pages and collects results, all three at once (thesis 5.2).
module arbiter
  import config_pkg::*;
  import trie_pkg::*;
(
    input  logic clk,
    input  logic rst,
    output logic ready,

    // Towards the evaluator.
    input  logic       submit_valid,
    input  task_t      submitted,
    output logic       submit_pop,
    input  logic       result_room,
    output logic       result_reserve,
    output logic       result_write,
    output burst_t     result_burst,
    output beat_keys_t result_keys,
    input  logic       invalidate,
    input  page_t      invalidated_page,
    output logic       idle,

    // Towards global memory.
    output logic  [MEMORY_PORTS-1:0] memory_read,
    output page_t                    memory_page [MEMORY_PORTS],
    input  logic  [MEMORY_PORTS-1:0] memory_valid,
    input  line_t                    memory_line [MEMORY_PORTS],

    // Towards the units.
    input  logic  [UNITS-1:0] dispatch_room,
    output logic  [UNITS-1:0] dispatch_push,
    output task_t             dispatched,
    input  load_t             load         [UNITS],

    input  logic  [UNITS-1:0] spill_valid,
    input  task_t             spill      [UNITS],
    output logic  [UNITS-1:0] spill_pop,

    input  logic  [UNITS-1:0] miss_valid,
    input  page_t             miss          [UNITS],
    output logic  [UNITS-1:0] miss_pop,
    input  logic  [UNITS-1:0] eviction_valid,
    input  page_t             eviction      [UNITS],
    output logic  [UNITS-1:0] eviction_pop,

    output logic  [UNITS-1:0] fill_request,
    output page_t             fill_page   [UNITS],
    output logic  [UNITS-1:0] line_valid,
    output line_t             line        [UNITS],
    input  logic  [UNITS-1:0] line_pop,
    input  logic  [UNITS-1:0] fill_done,

    input  logic       [UNITS-1:0] burst_valid,
    input  burst_t                 burst      [UNITS],
    output logic       [UNITS-1:0] burst_pop,
    output beat_t                  read_beat,
    input  beat_keys_t             read_keys  [UNITS]
);

  page_t likely_page;
  unit_t owner, target;
  logic has_owner, prefetch_valid, prefetch_pop, prefetch_done;
  logic router_idle, streamer_idle, collector_idle;

  task_t arrival[UNITS+1];
  for (genvar u = 0; u < UNITS; u++) assign arrival[u] = SPILL_BELOW_PERCENT > 0 ? spill[u] : '0;
  assign arrival[UNITS] = submitted;

  task_router router (
      .arrival_valid({submit_valid, spill_valid}),
      .arrival_pop({submit_pop, spill_pop}),
      .front(dispatched),
      .idle(router_idle),
      .*
  );

  if (STREAMER_PER_UNIT) begin : g_per_unit
    logic [UNITS-1:0] unit_streamer_idle;
    for (genvar u = 0; u < UNITS; u++) begin : g_unit
      unit_streamer streamer (
          .clk, .rst, .idle(unit_streamer_idle[u]),
          .miss_valid(miss_valid[u]), .miss(miss[u]), .miss_pop(miss_pop[u]),
          .memory_read(memory_read[u]), .memory_page(memory_page[u]),
          .memory_valid(memory_valid[u]), .memory_line(memory_line[u]),
          .fill_request(fill_request[u]), .fill_page(fill_page[u]), .fill_done(fill_done[u]),
          .line_valid(line_valid[u]), .line(line[u]), .line_pop(line_pop[u]));
    end
    assign streamer_idle = &unit_streamer_idle;

    // No record of pages is kept, so eviction notices are dropped.
    assign {ready, eviction_pop} = {1'b1, eviction_valid};
    assign {has_owner, owner, prefetch_pop, prefetch_done} = '0;
    logic unused;
    assign unused = |{likely_page, target, prefetch_valid, invalidate, invalidated_page, eviction[0]};
  end else begin : g_shared
    logic  record;
    page_t recorded_page;
    unit_t recorded_unit;
    likely_page_cache likely_pages (.*);
    page_streamer streamer (.prefetch_page(likely_page), .prefetch_unit(target), .idle(streamer_idle), .*);
  end

  result_collector collector (.idle(collector_idle), .*);

  assign idle = router_idle && streamer_idle && collector_idle;

endmodule
