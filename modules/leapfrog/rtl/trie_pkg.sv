// The sizes that follow from config_pkg, and the data that the blocks send each other.
package trie_pkg;
  import config_pkg::*;

  // The width of a number that takes so many values.
  function automatic int bits_for(int values);
    return values > 1 ? $clog2(values) : 1;
  endfunction

  function automatic int larger(int a, int b);
    return a > b ? a : b;
  endfunction

  // ---- Memory

  localparam int LINE_NODES = 8;
  localparam int PAGE_LINES = PAGE_NODES / LINE_NODES;
  localparam int PAGE_BITS = larger(ADDRESS_BITS - $clog2(PAGE_NODES), 1);

  typedef logic [31:0] key_t;
  typedef logic [ADDRESS_BITS-1:0] address_t;  // counted in nodes
  typedef logic [PAGE_BITS-1:0] page_t;
  typedef logic [2:0] offset_t;  // of a node in its line
  typedef logic [bits_for(PAGE_LINES)-1:0] page_line_t;  // of a line in its page
  typedef logic [bits_for(PAGE_LINES+1)-1:0] line_count_t;

  localparam int LOCAL_LINES = SETS * WAYS * PAGE_LINES;
  typedef logic [bits_for(LOCAL_LINES)-1:0] local_line_t;  // of a line in SharedMem
  typedef logic [larger(ADDRESS_BITS-3, 1)-1:0] global_line_t;

  // One word of a trie (thesis 3.1). A header node's value is the length of its slice.
  typedef struct packed {
    address_t child_start;
    key_t     value;
  } node_t;

  typedef node_t [LINE_NODES-1:0] line_t;
  typedef logic [LINE_NODES-1:0][63:0] memory_line_t;  // as global memory holds it

  // The answer to a read. The window holds the nodes from the address on, as far as its line goes,
  // each at its address modulo LOOKAHEAD_NODES. The first two are repeated, so that no iterator
  // needs a multiplexer for them.
  typedef struct packed {
    node_t [LOOKAHEAD_NODES-1:0] window;
    node_t                       second;
    node_t                       first;
  } read_data_t;

  function automatic page_t page_of(address_t address);
    return page_t'(address >> $clog2(PAGE_NODES));
  endfunction

  function automatic page_line_t line_of(address_t address);
    return page_line_t'(32'(address) / LINE_NODES % PAGE_LINES);
  endfunction

  function automatic line_t nodes_of(memory_line_t words);
    line_t line;
    for (int i = 0; i < LINE_NODES; i++) line[i] = node_t'(words[i]);
    return line;
  endfunction

  // ---- Tasks

  localparam int READERS = PES * ITERATORS;  // of a unit
  localparam int BOUND_VARIABLES = larger(VARIABLES - 1, 1);  // a task never binds the last

  typedef logic [15:0] rule_t;
  typedef logic [bits_for(VARIABLES)-1:0] level_t;
  typedef logic [bits_for(CLAUSES)-1:0] clause_t;
  typedef logic [bits_for(ITERATORS)-1:0] iterator_t;
  typedef logic [bits_for(PES)-1:0] pe_t;
  typedef logic [bits_for(UNITS)-1:0] unit_t;
  typedef logic [bits_for(PES+1)-1:0] pe_count_t;
  typedef key_t [BOUND_VARIABLES-1:0] values_t;
  typedef address_t [CLAUSES-1:0] starts_t;

  // Where an iterator stands in its slice.
  typedef struct packed {
    address_t last;
    address_t position;
  } cursor_t;

  // What an iterator shows the interpolator of its seek.
  typedef struct packed {
    logic     observes;      // in this cycle
    key_t     key;           // the last that it has met
    logic     key_is_above;  // the target
    logic     is_bracketed;  // or else `limit` is the end of the slice
    address_t below;
    address_t limit;
  } seek_t;

  // What the interpolator answers.
  typedef struct packed {
    logic                  is_exact;  // the key is the target
    logic                  is_far;
    logic                  is_done;
    logic [ADDRESS_BITS:0] aim;
  } guess_t;

  // The clauses that have one variable. Iterator i of the join takes clause[i].
  typedef struct packed {
    iterator_t               last_iterator;
    clause_t [ITERATORS-1:0] clause;
  } variable_t;

  // What all tasks of a rule share (thesis 4.2.2).
  typedef struct packed {
    rule_t                     index;
    logic                      is_counted;
    level_t                    last_level;
    variable_t [VARIABLES-1:0] variable;
  } shape_t;

  // A join from the variable at `level` on, under the values of the variables before it.
  typedef struct packed {
    shape_t  rule;
    level_t  level;
    values_t values;
    starts_t starts;   // for each clause, the slice of its next variable
    key_t    lowest;   // the range of the variable at `level`
    key_t    highest;
  } task_t;

  // A task whose parent is stalled until it has been dispatched.
  typedef struct packed {
    task_t child;
    pe_t   parent;
  } child_task_t;

  // The header of the slice that an iterator takes for this task.
  function automatic address_t slice_of(task_t work, iterator_t iterator);
    return work.starts[work.rule.variable[work.level].clause[iterator]];
  endfunction

  // A bit for each iterator that this task uses.
  function automatic logic [ITERATORS-1:0] iterators_of(task_t work);
    logic [ITERATORS-1:0] used;
    for (int i = 0; i < ITERATORS; i++) begin
      used[i] = i <= int'(work.rule.variable[work.level].last_iterator);
    end
    return used;
  endfunction

  // ---- The arbiter

  localparam int BY_LIKELY_PAGES = 0, BY_LEAST_LOAD = 2;  // any other ROUTING takes turns

  localparam int MEMORY_PORTS = STREAMER_PER_UNIT ? UNITS : STREAMS;

  typedef logic [bits_for(ITERATORS+1)-1:0] score_t;
  typedef logic [bits_for(PES+UNIT_TASKS_DEPTH+1)-1:0] load_t;  // busy PEs and queued tasks
  typedef logic [bits_for(STREAMS)-1:0] ticket_t;

  // A page on its way to a unit.
  typedef struct packed {
    page_t   page;
    unit_t   unit;
    logic    is_prefetch;
    ticket_t ticket;
  } stream_t;

  // ---- Results

  localparam int MOST_COUNTED = 255;
  localparam int LANES = RESULT_WIDTH < RESULT_BUFFER ? RESULT_WIDTH : RESULT_BUFFER;
  localparam int BEATS = (RESULT_BUFFER + LANES - 1) / LANES;

  typedef logic [bits_for(larger(RESULT_BUFFER, COUNTING ? MOST_COUNTED : 1)+1)-1:0] result_count_t;
  typedef logic [bits_for(BEATS)-1:0] beat_t;
  typedef key_t [LANES-1:0] beat_keys_t;

  // Results that differ in their last variable alone. Its keys travel beside this, in beats.
  typedef struct packed {
    rule_t         rule;
    logic          is_counted;  // so that one beat without keys stands for them all
    result_count_t count;
    beat_t         last_beat;
    values_t       values;
  } burst_t;

  // What a stalled PE needs of its match handler.
  typedef enum logic [1:0] {
    SEND_RESULTS,
    MAKE_CHILD,
    UNWIND,
    SEND_AND_UNWIND
  } need_e;

  // All that a match handler sees of a stalled PE.
  typedef struct packed {
    need_e                    need;
    task_t                    work;
    key_t                     value;
    address_t [ITERATORS-1:0] child_start;
    result_count_t            count;
    beat_t                    last_beat;
  } stall_t;

endpackage
