// Guesses from the keys where a seek's target lies in a long slice.
//
// `seek.observes` shows it the key that the seek has met last. If it answers is_far, it starts on a
// guess, and the rest of `seek` must hold until is_done. That takes two cycles, and within a bracket
// one more for each bit of the bracket's length after the first.
module interpolator
  import config_pkg::*;
  import trie_pkg::*;
(
    input logic clk,

    input  logic   restarts,  // for a new seek
    input  key_t   target,
    input  seek_t  seek,
    output guess_t guess
);

  localparam int FAR_BITS = 5, MOST_GUESSES = 4, FRACTION_BITS = 3;

  key_t gap, below_gap, above_gap_less_one;
  address_t span;
  logic [bits_for(MOST_GUESSES+1)-1:0] guesses;
  assign gap = target - seek.key;
  assign span = seek.limit - seek.below;
  assign guess.is_exact = seek.key == target;
  assign guess.is_far = span >> FAR_BITS != 0 &&
      (seek.is_bracketed ? int'(guesses) != MOST_GUESSES : gap >> FAR_BITS != 0);

  // Without a bracket, the guess is as many nodes ahead as the target is keys. Within one it is one
  // node ahead, and each bit of below_gap / (below_gap + above_gap) adds its share of the span.
  typedef logic [ADDRESS_BITS+FRACTION_BITS-1:0] fixed_t;
  fixed_t share;
  logic [$bits(fixed_t):0] sum;
  key_t remainder, total;
  logic sets_up, is_beyond, next_bit;
  logic [32:0] difference;  // lies between -total and total
  assign difference = {remainder, 1'b0} - {1'b0, total};
  assign next_bit = !difference[32];

  assign guess.is_done = !sets_up && share >> FRACTION_BITS == 0;
  assign guess.aim = sum[$bits(fixed_t):FRACTION_BITS] | {is_beyond, address_t'(0)};

  always_ff @(posedge clk) begin
    if (seek.observes && seek.key_is_above) above_gap_less_one <= ~gap;
    if (seek.observes && !seek.key_is_above) below_gap <= gap;
    sets_up <= seek.observes && guess.is_far;

    if (restarts) guesses <= '0;
    else if (sets_up && seek.is_bracketed) guesses <= guesses + 1'b1;

    total <= below_gap + above_gap_less_one + 1'b1;
    remainder <= sets_up ? below_gap : next_bit ? key_t'(difference) : remainder << 1;
    if (sets_up) is_beyond <= !seek.is_bracketed && 64'(below_gap) >> ADDRESS_BITS != 0;

    if (seek.observes) share <= {seek.is_bracketed ? address_t'(1) : address_t'(gap), FRACTION_BITS'(0)};
    else if (sets_up) share <= seek.is_bracketed ? fixed_t'(span) << FRACTION_BITS - 1 : '0;
    else share <= share >> 1;

    if (seek.observes) sum <= {1'b0, seek.below, FRACTION_BITS'(0)};
    else if (sets_up || next_bit) sum <= sum + {1'b0, share};
  end

endmodule
