// An iterator over one sorted slice of a trie (thesis 3.2).
//
// Raise one of start_open, start_next, start_seek and restore while it is ready. When it is ready
// again, at_end and node hold the answer. A seek's target must lie beyond the present node. The
// target must hold from the next cycle on, and an open's header from this one on.
//
// `read` stays high up to the cycle of read_valid.
module trie_repr
  import config_pkg::*;
  import trie_pkg::*;
(
    input logic clk,
    input logic rst,

    input  logic     start_open,
    input  address_t header,
    input  logic     start_next,
    input  logic     start_seek,
    input  key_t     target,
    output logic     ready,
    output logic     at_end,
    output node_t    node,

    output cursor_t cursor,
    input  logic    restore,
    input  cursor_t restore_cursor,
    input  key_t    restore_value,   // its child is not needed, since every iterator moves on

    input  logic   may_guess,  // whether this seek has the join's interpolator
    output seek_t  seek,
    input  guess_t guess,

    output logic       read,
    output address_t   read_address,
    input  logic       read_valid,
    input  read_data_t read_data
);

  typedef enum logic [2:0] {
    IDLE,
    REQUEST,
    PROBE,    // works out the address of a seek's next read
    READ,
    COMPARE,  // compares the lookahead with the target
    GUESS     // waits for the interpolator
  } state_e;

  // What the node at `probe` is wanted for (Figure 3.2).
  typedef enum logic [1:0] {
    FOR_HEADER,
    FOR_CURRENT,
    FOR_EXPONENTIAL,
    FOR_BINARY
  } purpose_e;

  // PROBE and COMPARE act in their last cycle, after a pause. Their second cycle is a pipeline
  // stage. Any further cycle, and any of a load after its first, only adds to the next pause.
  localparam int LONGEST_PAUSE =
      LOAD_CYCLES - 1 + larger(larger(PROBE_CYCLES, COMPARE_CYCLES) - 1, ITERATOR_RESPONSE_CYCLES);
  typedef logic [bits_for(LONGEST_PAUSE+1)-1:0] pause_t;

  state_e state;
  purpose_e purpose;
  pause_t pause;
  address_t probe;
  address_t below, above;  // the answer of a seek lies in (below, above]
  node_t [LOOKAHEAD_NODES-1:0] lookahead;
  offset_t held_offset;  // the last node of the slice that the lookahead has
  logic holds_last;  // whether the slice ends there

  logic acts;
  assign acts = LONGEST_PAUSE == 0 || pause == 0;
  assign ready = acts && state == IDLE;
  assign read = acts && state == READ;
  assign read_address = probe;

  logic opens, nexts, seeks;
  delay #(.WIDTH(3), .CYCLES(REQUEST_CYCLES)) request (
      .clk, .rst, .in({start_open, start_next, start_seek}), .out({opens, nexts, seeks}));

  function automatic address_t in_line(address_t address, offset_t offset);
    return address & ~address_t'(LINE_NODES - 1) | address_t'(offset);
  endfunction

  // ---- How much of the slice a read brings

  offset_t offset, window_end, read_held_offset;
  logic read_holds_last;
  assign offset = offset_t'(probe);
  assign window_end =
      int'(offset) + LOOKAHEAD_NODES > LINE_NODES ? '1 : offset + offset_t'(LOOKAHEAD_NODES - 1);

  always_comb begin
    offset_t last_offset;
    if (purpose == FOR_HEADER) begin
      last_offset = offset + offset_t'(read_data.first.value);
      read_holds_last = read_data.first.value[31:3] == 0 && read_data.first.value[2:0] <= window_end - offset;
    end else begin
      last_offset = offset_t'(cursor.last);
      read_holds_last = in_line(cursor.last, '0) == in_line(probe, '0) && last_offset <= window_end;
    end
    read_held_offset = read_holds_last ? last_offset : window_end;
  end

  // ---- A seek's comparison: of the lookahead, or else of the one node that is being read

  logic [LOOKAHEAD_NODES-1:0] reaches_now, reaches;
  always_comb begin
    for (int slot = 0; slot < LOOKAHEAD_NODES; slot++) reaches_now[slot] = lookahead[slot].value >= target;
  end
  delay #(.WIDTH(LOOKAHEAD_NODES), .CYCLES(COMPARE_CYCLES > 1 ? 1 : 0), .IS_DATA(1)) compared (
      .clk, .rst, .in(reaches_now), .out(reaches));

  logic [LINE_NODES-1:0] in_question, reaching, first_reaching;
  always_comb begin
    for (int at = 0; at < LINE_NODES; at++) begin
      in_question[at] = at >= int'(offset) && at <= int'(held_offset);
      reaching[at] = in_question[at] && reaches[at%LOOKAHEAD_NODES];
    end
    first_reaching = reaching & ~(reaching << 1);  // since the slice is sorted
  end

  logic any_reaches, probe_reaches, is_exhausted;
  address_t last_compared;
  assign probe_reaches =
      LINE_COMPARE ? reaches[int'(offset)%LOOKAHEAD_NODES] : read_data.first.value >= target;
  assign any_reaches = LINE_COMPARE ? |reaching : probe_reaches;
  assign last_compared = LINE_COMPARE ? in_line(probe, held_offset) : probe;
  assign is_exhausted = LINE_COMPARE ? holds_last : probe == cursor.last;

  // ---- The node of the lookahead that a next or a line compare moves to

  // Decoded without a shift, which synthesis would share between iterators, behind their strobes.
  logic [LINE_NODES-1:0] following, choice;
  always_comb begin
    for (int at = 0; at < LINE_NODES; at++) following[at] = int'(offset_t'(cursor.position)) == at - 1;
  end
  // The interpolator needs the last key that falls short.
  logic [LINE_NODES-1:0] compared_node;
  assign compared_node = INTERPOLATION && !(|reaching) ? in_question & ~(in_question >> 1) : first_reaching;
  assign choice = LINE_COMPARE && state == COMPARE ? compared_node : following;

  offset_t chosen_offset;
  node_t chosen;
  always_comb begin
    {chosen, chosen_offset} = '0;
    for (int at = 0; at < LINE_NODES; at++) begin
      if (choice[at]) {chosen, chosen_offset} |= {lookahead[at%LOOKAHEAD_NODES], offset_t'(at)};
    end
  end

  // ---- The next probe: twice as far from the position, in the middle of the bracket, or a guess

  typedef logic [ADDRESS_BITS:0] sum_t;
  sum_t doubled, middle, aim_now, plain_aim, aim;
  logic is_first_probe, probe_was_above;
  assign doubled = {below, is_first_probe} - sum_t'(cursor.position);
  assign middle  = (sum_t'(below) + sum_t'(above)) >> 1;
  assign aim_now = purpose == FOR_BINARY ? middle : doubled;
  delay #(.WIDTH($bits(sum_t)), .CYCLES(PROBE_CYCLES > 1 ? 1 : 0), .IS_DATA(1)) aimed (
      .clk, .rst, .in(aim_now), .out(plain_aim));

  assign seek = '{
          observes: acts && state == PROBE,
          key: node.value,
          key_is_above: probe_was_above && purpose == FOR_BINARY,
          is_bracketed: purpose == FOR_BINARY,
          below: below,
          limit: purpose == FOR_BINARY ? above : cursor.last
      };
  assign aim = INTERPOLATION && state == GUESS ? guess.aim : plain_aim;

  // It stops at the last node. With line compare, it starts as early as is still in question.
  localparam address_t IN_GROUP = address_t'(LINE_COMPARE ? LOOKAHEAD_NODES - 1 : 0);
  function automatic address_t aligned(address_t address);
    logic is_beside_below;
    is_beside_below = (address & ~IN_GROUP) == (below & ~IN_GROUP);
    return address & ~IN_GROUP | (is_beside_below ? (below + 1'b1) & IN_GROUP : '0);
  endfunction

  address_t next_probe;
  assign next_probe = aim > sum_t'(cursor.last) ? aligned(cursor.last) : aligned(address_t'(aim));

  // ---- The steps

  task automatic enter(input state_e next);
    int cycles;
    case (next)
      IDLE: cycles = ITERATOR_RESPONSE_CYCLES;
      PROBE: cycles = PROBE_CYCLES - 1;
      COMPARE: cycles = COMPARE_CYCLES - 1;
      default: cycles = 0;
    endcase
    state <= next;
    pause <= pause_t'(state == READ ? cycles + LOAD_CYCLES - 1 : cycles);
  endtask

  task automatic fetch(input address_t address, input purpose_e why);
    probe   <= address;
    purpose <= why;
    enter(READ);
  endtask

  task automatic exhaust();
    at_end <= 1'b1;
    enter(IDLE);
  endtask

  // A seek is known late in its cycle, so no address or node may depend on it.
  task automatic take_command();
    logic has_lookahead;
    has_lookahead = offset_t'(cursor.position) != held_offset;
    probe <= opens ? header : cursor.position + 1'b1;
    purpose <= opens ? FOR_HEADER : nexts ? FOR_CURRENT : FOR_EXPONENTIAL;
    {below, is_first_probe} <= {cursor.position, 1'b1};

    if (restore) begin
      cursor <= restore_cursor;
      node.value <= restore_value;
      held_offset <= offset_t'(restore_cursor.position);
      holds_last <= restore_cursor.position == restore_cursor.last;
    end else if (nexts) begin
      node <= chosen;
      if (has_lookahead) cursor.position <= in_line(cursor.position, chosen_offset);
    end
    if (restore || opens) at_end <= 1'b0;

    if (opens) enter(READ);
    else if ((nexts || seeks) && !has_lookahead && holds_last) exhaust();
    else if (nexts) enter(has_lookahead ? IDLE : READ);
    else if (seeks) enter(LINE_COMPARE && has_lookahead ? COMPARE : PROBE);
    else if (REQUEST_CYCLES > 0 && (start_open || start_next || start_seek)) state <= REQUEST;
  endtask

  task automatic load_header();
    cursor <= '{last: probe + address_t'(read_data.first.value), position: probe + 1'b1};
    node   <= read_data.second;
    if (read_data.first.value == 0) exhaust();
    else if (offset != window_end) enter(IDLE);
    else fetch(probe + 1'b1, FOR_CURRENT);
  endtask

  // Ends a seek, or narrows its bracket.
  task automatic narrow();
    {is_first_probe, probe_was_above} <= {1'b0, any_reaches};
    if (!any_reaches) begin
      below <= last_compared;
      if (purpose == FOR_EXPONENTIAL && is_exhausted) exhaust();
      // Only the address of a candidate is kept, so it is read again.
      else if (purpose == FOR_BINARY && above == last_compared + 1'b1) fetch(above, FOR_CURRENT);
      else enter(PROBE);
    end else if (probe_reaches && probe != below + 1'b1) begin
      above   <= probe;
      purpose <= FOR_BINARY;
      enter(PROBE);
    end else begin
      cursor.position <= LINE_COMPARE ? in_line(probe, chosen_offset) : probe;
      enter(IDLE);
    end
  endtask

  task automatic end_probe();
    if (may_guess && guess.is_exact) begin
      cursor.position <= probe;
      enter(IDLE);
    end else if (may_guess && guess.is_far) enter(GUESS);
    else fetch(next_probe, purpose);
  endtask

  task automatic load();
    lookahead <= read_data.window;
    {held_offset, holds_last} <= {read_held_offset, read_holds_last};
    node <= read_data.first;
    if (purpose == FOR_HEADER) load_header();
    else if (purpose == FOR_CURRENT) begin
      cursor.position <= probe;
      enter(IDLE);
    end else if (LINE_COMPARE) enter(COMPARE);
    else narrow();
  endtask

  always_ff @(posedge clk) begin
    if (!acts) pause <= pause - 1'b1;
    else if (state == PROBE) end_probe();
    else if (INTERPOLATION && state == GUESS) begin
      if (guess.is_done) fetch(next_probe, purpose);
    end else if (state == READ) begin
      if (read_valid) load();
    end else if (LINE_COMPARE && state == COMPARE) begin
      node <= chosen;
      narrow();
    end else take_command();

    if (rst) {state, pause} <= {IDLE, pause_t'(0)};
  end

  logic [3:0] commands;
  assign commands = {start_open, start_next, start_seek, restore};
  takes_one_command : assert property (@(posedge clk) disable iff (rst)
      |commands |-> ready && $onehot(commands));
  stops_at_the_end : assert property (@(posedge clk) disable iff (rst) start_next || start_seek |-> !at_end);
  is_answered_once : assert property (@(posedge clk) disable iff (rst) read_valid |-> read);

endmodule
