// A unit's block RAM (thesis 3.3.1). Lines go to the banks in turn. Each bank has a read port, and
// the one write port works beside them.
//
// A read's data reaches its reader READ_CYCLES later, and CROSSBAR_CYCLES more with several banks.
// All registers stand before the crossbar, where there are fewest. No line is read as it is written.
module shared_mem
  import config_pkg::*;
  import trie_pkg::*;
(
    input logic clk,
    input logic rst,

    input logic        [READERS-1:0] reader     [BANKS],  // one-hot, or none
    input local_line_t               read_line  [BANKS],
    input offset_t                   read_offset[BANKS],

    output logic       read_valid[READERS],
    output read_data_t read_data [READERS],

    input logic        write,
    input local_line_t write_line,
    input line_t       write_data
);

  localparam int BANK_LINES = LOCAL_LINES / BANKS;
  localparam int LATENCY = READ_CYCLES + (BANKS > 1 ? CROSSBAR_CYCLES : 0);

  typedef logic [bits_for(BANK_LINES)-1:0] row_t;

  function automatic row_t row_of(local_line_t line);
    return row_t'(32'(line) / BANKS);
  endfunction

  function automatic read_data_t answer_from(line_t line, offset_t offset);
    read_data_t answer;
    answer.first  = line[offset];
    answer.second = line[offset_t'(offset+1'b1)];
    for (int slot = 0; slot < LOOKAHEAD_NODES; slot++) begin
      int at = int'(offset) / LOOKAHEAD_NODES * LOOKAHEAD_NODES + slot;
      if (slot < int'(offset) % LOOKAHEAD_NODES) at += LOOKAHEAD_NODES;
      answer.window[slot] = line[at%LINE_NODES];
    end
    return answer;
  endfunction

  logic [READERS-1:0] answered[BANKS];
  read_data_t answer[BANKS];

  for (genvar bank = 0; bank < BANKS; bank++) begin : g_bank
    (* ram_style = "block", no_rw_check *) logic [$bits(line_t)-1:0] lines[BANK_LINES];
    line_t line;
    offset_t offset;

    always_ff @(posedge clk) begin
      // Not row_of, because Verilator 5.032 fails on a call to the left of <=.
      if (write && 32'(write_line) % BANKS == bank) lines[row_t'(32'(write_line) / BANKS)] <= write_data;
      line   <= lines[row_of(read_line[bank])];
      offset <= read_offset[bank];
    end

    delay #(.WIDTH(READERS), .CYCLES(LATENCY)) readers (.clk, .rst, .in(reader[bank]), .out(answered[bank]));
    delay #(.WIDTH($bits(read_data_t)), .CYCLES(LATENCY - 1), .IS_DATA(1)) data (
        .clk, .rst, .in(answer_from(line, offset)), .out(answer[bank]));
  end

  // The crossbar.
  for (genvar r = 0; r < READERS; r++) begin : g_reader
    always_comb begin
      read_valid[r] = answered[0][r];
      read_data[r]  = answer[0];
      for (int bank = 1; bank < BANKS; bank++) begin
        if (answered[bank][r]) {read_valid[r], read_data[r]} = {1'b1, answer[bank]};
      end
    end
  end

endmodule
