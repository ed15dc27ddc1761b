// The page streamer of one unit, with a port to global memory of its own.
//
// It takes the cycles of a page_streamer with one unit. But its memory answers in order, so its
// STREAMS pages share one buffer and need no crossbar.
module unit_streamer
  import config_pkg::*;
  import trie_pkg::*;
(
    input logic clk,
    input logic rst,

    input  logic  miss_valid,
    input  page_t miss,
    output logic  miss_pop,

    output logic  memory_read,
    output page_t memory_page,
    input  logic  memory_valid,
    input  line_t memory_line,

    output logic  fill_request,
    output page_t fill_page,
    output logic  line_valid,
    output line_t line,
    input  logic  line_pop,
    input  logic  fill_done,

    output logic idle
);

  logic page_room, page_valid, line_room, has_filled;
  logic [bits_for(STREAMS+1)-1:0] under_way;
  assign miss_pop = miss_valid && page_room;
  assign fill_request = page_valid && !has_filled;
  assign idle = under_way == 0;

  delay #(.CYCLES(STREAM_SETUP_CYCLES)) request (.clk, .rst, .in(miss_pop), .out(memory_read));
  delay #(.WIDTH(PAGE_BITS), .CYCLES(STREAM_SETUP_CYCLES), .IS_DATA(1)) address (
      .clk, .rst, .in(miss), .out(memory_page));
  delay #(.CYCLES(1)) filled (.clk, .rst, .in(fill_done), .out(has_filled));

  fifo #(.WIDTH(PAGE_BITS), .DEPTH(STREAMS), .LATENCY(STREAM_SETUP_CYCLES)) pages (
      .clk, .rst, .occupancy(under_way),
      .room(page_room), .reserve(miss_pop), .write(miss_pop), .entry(miss),
      .valid(page_valid), .front(fill_page), .pop(fill_done));

  // verilator lint_off PINCONNECTEMPTY
  fifo #(.WIDTH($bits(line_t)), .DEPTH(STREAMS * PAGE_LINES)) lines (
      .clk, .rst, .occupancy(),
      .room(line_room), .reserve(memory_valid), .write(memory_valid), .entry(memory_line),
      .valid(line_valid), .front(line), .pop(line_pop));
  // verilator lint_on PINCONNECTEMPTY

  gets_what_it_asked_for : assert property (@(posedge clk) disable iff (rst)
      memory_valid |-> !idle && line_room);

endmodule
