// The join accelerator behind ports of whole words, which C++ can reach without knowing the sizes.
// It is for simulation only.
module accelerator_pins
  import config_pkg::*;
  import trie_pkg::*;
(
    input  logic clk,
    input  logic rst,
    output logic ready,
    output logic idle,
    output logic is_moving,  // a line, a task or a result, in this cycle

    // A task from the evaluator, which has no values yet.
    input  logic        submit_valid,
    output logic        submit_pop,
    input  logic [31:0] rule_index,
    input  logic        rule_is_counted,
    input  logic [31:0] rule_variables,
    input  logic [31:0] iterators      [VARIABLES],
    input  logic [31:0] clauses        [VARIABLES*ITERATORS],
    input  logic [31:0] starts         [CLAUSES],
    input  logic [31:0] lowest,
    input  logic [31:0] highest,

    input  logic        result_room,
    output logic        result_reserve,
    output logic        result_write,
    output logic [31:0] result_rule,
    output logic        result_is_counted,
    output logic [31:0] result_count,
    output logic [31:0] values           [BOUND_VARIABLES],
    output logic [31:0] keys             [LANES],

    input logic        invalidate,
    input logic [31:0] invalidated,

    input  logic        b_write,
    input  logic [31:0] b_address,
    input  logic [63:0] b_words     [LINE_NODES],
    output logic [63:0] b_read_words[LINE_NODES],

    output logic [63:0] reads,                         // a bit for each port
    output logic [31:0] pages     [MEMORY_PORTS],
    input  logic [63:0] lines_valid,
    input  logic [63:0] line_words[MEMORY_PORTS*LINE_NODES],

    output logic [31:0] busy[UNITS]
);

  task_t submitted;
  burst_t result_burst;
  beat_keys_t result_keys;
  memory_line_t b_write_data, b_read_data, external_line[MEMORY_PORTS];
  logic [MEMORY_PORTS-1:0] memory_read;
  page_t memory_page[MEMORY_PORTS];
  pe_count_t busy_pes[UNITS];

  join_accelerator accelerator (
      .invalidated_page(page_t'(invalidated)),
      .b_line(global_line_t'(b_address)),
      .external_valid(MEMORY_PORTS'(lines_valid)),
      .*
  );

  always_comb begin
    submitted = '0;
    submitted.rule.index = rule_t'(rule_index);
    submitted.rule.is_counted = rule_is_counted;
    submitted.rule.last_level = level_t'(rule_variables - 1);
    for (int v = 0; v < VARIABLES; v++) begin
      submitted.rule.variable[v].last_iterator = iterator_t'(iterators[v] - 1);
      for (int i = 0; i < ITERATORS; i++)
        submitted.rule.variable[v].clause[i] = clause_t'(clauses[v*ITERATORS+i]);
    end
    for (int c = 0; c < CLAUSES; c++) submitted.starts[c] = address_t'(starts[c]);
    {submitted.lowest, submitted.highest} = {lowest, highest};
  end

  assign result_rule = 32'(result_burst.rule);
  assign result_is_counted = result_burst.is_counted;
  assign result_count = 32'(result_burst.count);
  for (genvar v = 0; v < BOUND_VARIABLES; v++) assign values[v] = result_burst.values[v];
  for (genvar lane = 0; lane < LANES; lane++) assign keys[lane] = result_keys[lane];

  assign reads = 64'(memory_read);
  for (genvar s = 0; s < MEMORY_PORTS; s++) assign pages[s] = 32'(memory_page[s]);
  for (genvar n = 0; n < LINE_NODES; n++) begin : g_node
    assign b_write_data[n] = b_words[n];
    assign b_read_words[n] = b_read_data[n];
    for (genvar s = 0; s < MEMORY_PORTS; s++) assign external_line[s][n] = line_words[s*LINE_NODES+n];
  end

  logic [UNITS-1:0] is_reading;
  for (genvar u = 0; u < UNITS; u++) begin : g_unit
    assign busy[u] = 32'(busy_pes[u]);
    assign is_reading[u] = |accelerator.g_unit[u].unit.page_cache.any_granted;
  end
  assign is_moving = result_write || |{is_reading, accelerator.line_pop, accelerator.dispatch_push};

endmodule
