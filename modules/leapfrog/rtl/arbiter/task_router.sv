// Sends each task to a unit (thesis 5.2.1).
//
// Its queue takes one task a cycle, from the units and the evaluator in turn. The task at the front
// is scored, a likely page every SCORE_CYCLES. Choosing its unit takes a cycle. Then each page is
// looked up again, and prefetched unless that unit owns it. Then the task is forwarded.
// With STREAMER_PER_UNIT no page has an owner, so it only chooses and forwards.
module task_router
  import config_pkg::*;
  import trie_pkg::*;
(
    input logic clk,
    input logic rst,

    input  logic  [UNITS:0] arrival_valid,  // the spills, and last the evaluator's
    input  task_t           arrival      [UNITS+1],
    output logic  [UNITS:0] arrival_pop,

    output page_t likely_page,
    input  logic  has_owner,
    input  unit_t owner,
    input  load_t load       [UNITS],

    output logic  prefetch_valid,  // of likely_page, to target
    input  logic  prefetch_pop,
    input  logic  prefetch_done,
    output unit_t target,

    input  logic  [UNITS-1:0] dispatch_room,
    output logic  [UNITS-1:0] dispatch_push,
    output task_t             front,

    output logic idle
);

  // ---- The queue

  logic room, valid, forwards;
  logic [bits_for(ARBITER_TASKS_DEPTH+1)-1:0] occupancy;
  task_t entry;

  round_robin #(.CLIENTS(UNITS + 1)) turns (
      .clk, .rst, .asks(arrival_valid), .enable(room), .grant(arrival_pop));

  always_comb begin
    entry = '0;
    for (int i = 0; i <= UNITS; i++) if (arrival_pop[i]) entry |= arrival[i];
  end

  fifo #(
      .WIDTH  ($bits(task_t)),
      .DEPTH  (ARBITER_TASKS_DEPTH),
      .LATENCY(ARBITER_TASKS_LATENCY)
  ) queue (
      .reserve(|arrival_pop),
      .write(|arrival_pop),
      .pop(forwards),
      .*
  );

  assign idle = occupancy == 0;

  // ---- The steps

  typedef enum logic [2:0] {
    SCORE,
    CHOOSE,
    CHECK,
    PREFETCH,
    FORWARD,
    FORWARDING
  } state_e;

  state_e state;
  iterator_t iterator;
  score_t score[UNITS];
  unit_t choice;
  logic is_looking, starts_lookup, looks_up, is_last_page, has_prefetched, has_forwarded;

  logic chooses;
  assign chooses = STREAMER_PER_UNIT ? valid && state == SCORE : state == CHOOSE;
  routing routing (.*);

  assign starts_lookup = !STREAMER_PER_UNIT && valid && !is_looking && (state == SCORE || state == CHECK);
  delay #(.CYCLES(SCORE_CYCLES - 1)) lookup (.clk, .rst, .in(starts_lookup), .out(looks_up));
  delay #(.CYCLES(1)) prefetched (.clk, .rst, .in(prefetch_done), .out(has_prefetched));
  delay #(.CYCLES(FORWARD_CYCLES - 1)) forward (.clk, .rst, .in(forwards), .out(has_forwarded));

  assign dispatch_push = state == FORWARD ? dispatch_room & UNITS'(1) << target : '0;
  assign forwards = |dispatch_push;

  task automatic go_to_next_page(input state_e same, input state_e after_last);
    iterator <= is_last_page ? '0 : iterator + 1'b1;
    state <= is_last_page ? after_last : same;
  endtask

  always_ff @(posedge clk) begin
    likely_page <= page_of(slice_of(front, iterator));
    is_last_page <= iterator == front.rule.variable[front.level].last_iterator;
    is_looking <= (starts_lookup || is_looking) && !looks_up;
    if (prefetch_pop) prefetch_valid <= 1'b0;

    for (int u = 0; u < UNITS; u++) begin
      if (rst || state != SCORE) score[u] <= '0;
      else if (looks_up && has_owner && owner == unit_t'(u)) score[u] <= score[u] + 1'b1;
    end

    case (state)
      SCORE:
      if (STREAMER_PER_UNIT && chooses) {target, state} <= {choice, FORWARD};
      else if (looks_up) go_to_next_page(SCORE, CHOOSE);
      CHOOSE: {target, state} <= {choice, PREFETCHES ? CHECK : FORWARD};
      CHECK:
      if (looks_up && has_owner && owner == target) go_to_next_page(CHECK, FORWARD);
      else if (looks_up) {prefetch_valid, state} <= {1'b1, PREFETCH};
      PREFETCH: if (has_prefetched) go_to_next_page(CHECK, FORWARD);
      default: if (forwards || has_forwarded) state <= has_forwarded ? SCORE : FORWARDING;
    endcase

    if (rst) {state, iterator, is_looking, prefetch_valid} <= {SCORE, iterator_t'(0), 2'b00};
  end

  holds_its_prefetch : assert property (@(posedge clk) disable iff (rst)
      prefetch_valid && !prefetch_pop |=> prefetch_valid && $stable({likely_page, target}));

endmodule
