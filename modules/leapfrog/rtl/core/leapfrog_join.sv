// Intersects the slices of up to ITERATORS iterators (thesis 4.1 and Figure 4.2).
//
// Raise lfj, which starts a leapfrog join, or unstall for a cycle while it is idle.
// Each leads to one pulse on response: a match,
// at which the join stalls, or the end. `used`, `slice` and the range must hold until then.
// While it is stalled, `pointer`, `cursor` and `value` are the snapshot that restore takes back,
// at least a cycle before the unstall. Each iterator has a read port, as trie_repr's.
module leapfrog_join
  import config_pkg::*;
  import trie_pkg::*;
(
    input logic clk,
    input logic rst,

    input logic                 lfj,
    input logic                 unstall,
    input logic [ITERATORS-1:0] used,              // the iterators from the first on
    input address_t             slice  [ITERATORS],
    input key_t                 lowest,
    input key_t                 highest,

    output logic     response,
    output logic     matched,
    output key_t     value,
    output address_t child_start[ITERATORS],

    output iterator_t pointer,
    output cursor_t   cursor         [ITERATORS],
    input  logic      restore,
    input  iterator_t restore_pointer,
    input  cursor_t   restore_cursor [ITERATORS],
    input  key_t      restore_value,

    output logic       read        [ITERATORS],
    output address_t   read_address[ITERATORS],
    input  logic       read_valid  [ITERATORS],
    input  read_data_t read_data   [ITERATORS]
);

  logic [ITERATORS-1:0] active, ready, at_end, lagging;
  logic advances, decides, seeks, is_exhausted;

  // The lowest key of the range takes part in the search, as one key more.
  localparam int KEYS = ITERATORS + 1;
  key_t key[KEYS];
  assign key[ITERATORS] = lowest;

  logic [ITERATORS-1:0] may_guess;
  seek_t seek[ITERATORS];
  guess_t guess;

  for (genvar i = 0; i < ITERATORS; i++) begin : g_iterator
    node_t node;
    assign key[i] = node.value;
    assign child_start[i] = node.child_start;

    trie_repr iterator (
        .clk,
        .rst,
        .start_open    (lfj && used[i]),
        .header        (slice[i]),
        .start_next    (advances && pointer == iterator_t'(i)),
        .start_seek    (seeks && lagging[i]),
        .target        (value),
        .ready         (ready[i]),
        .at_end        (at_end[i]),
        .node,
        .cursor        (cursor[i]),
        .restore,
        .restore_cursor(restore_cursor[i]),
        .restore_value,
        .may_guess     (may_guess[i]),
        .seek          (seek[i]),
        .guess,
        .read          (read[i]),
        .read_address  (read_address[i]),
        .read_valid    (read_valid[i]),
        .read_data     (read_data[i])
    );
  end

  // ---- Of the iterators that seek together, the last has the interpolator.

  if (INTERPOLATION) begin : g_interpolation
    iterator_t owner;
    always_ff @(posedge clk) begin
      for (int i = 0; i < ITERATORS; i++) if (seeks && lagging[i]) owner <= iterator_t'(i);
    end
    for (genvar i = 0; i < ITERATORS; i++) assign may_guess[i] = owner == iterator_t'(i);
    interpolator interpolator (.clk, .restarts(seeks), .target(value), .seek(seek[owner]), .guess);
  end else begin : g_no_interpolation
    assign {may_guess, guess} = '0;
  end

  // ---- SEARCH compares every pair at once, so that its depth does not grow with the iterators.

  typedef struct packed {
    logic [KEYS-1:0][KEYS-1:0] is_less;    // [a][b]: the key a is less than the key b
    logic [ITERATORS-1:0]      is_beyond;  // the range
  } order_t;

  order_t order_now, order;
  always_comb begin
    order_now = '0;
    for (int a = 0; a < ITERATORS; a++) begin
      order_now.is_beyond[a] = key[a] > highest;
      for (int b = a + 1; b < KEYS; b++) begin
        order_now.is_less[a][b] = key[a] < key[b];
        order_now.is_less[b][a] = !order_now.is_less[a][b] && key[a] != key[b];
      end
    end
  end
  delay #(.WIDTH($bits(order_t)), .CYCLES(SEARCH_CYCLES > 1 ? 1 : 0), .IS_DATA(1)) compared (
      .clk, .rst, .in(order_now), .out(order));

  // If every iterator lags, they all lag behind the range.
  key_t greatest;
  always_comb begin
    for (int a = 0; a < ITERATORS; a++) lagging[a] = active[a] && |(order.is_less[a] & {1'b1, active});
    greatest = lagging == active ? lowest : '0;
    for (int a = 0; a < ITERATORS; a++) if (active[a] && !lagging[a]) greatest |= key[a];
  end

  assign is_exhausted = |(active & (at_end | order.is_beyond));
  assign seeks = decides && !is_exhausted;

  logic awaits_iterators, searches, responds;
  assign searches = awaits_iterators && &ready;

  delay #(.CYCLES(ADVANCE_CYCLES)) advance (.clk, .rst, .in(unstall), .out(advances));
  delay #(.CYCLES(SEARCH_CYCLES - 1)) search (.clk, .rst, .in(searches), .out(decides));
  delay #(.CYCLES(JOIN_RESPONSE_CYCLES + 1)) respond (.clk, .rst, .in(responds), .out(response));
  assign responds = decides && (is_exhausted || lagging == 0);

  always_ff @(posedge clk) begin
    if (decides) {value, matched} <= {greatest, !is_exhausted};
    if (lfj || restore) active <= used;

    if (lfj) pointer <= '0;
    else if (restore) pointer <= restore_pointer;
    else if (advances) pointer <= active >> pointer == 1 ? '0 : pointer + 1'b1;

    if (rst) awaits_iterators <= 1'b0;
    else awaits_iterators <= lfj || advances || decides && !responds || awaits_iterators && !searches;
  end

  logic owes_response;
  always_ff @(posedge clk) owes_response <= !rst && (lfj || unstall || owes_response && !response);

  takes_commands_while_idle : assert property (@(posedge clk) disable iff (rst)
      lfj || unstall || restore |-> (!owes_response || response) && $onehot({lfj, unstall, restore}));
  has_a_range : assert property (@(posedge clk) disable iff (rst) lfj |-> lowest <= highest);

endmodule
