// Units and links, wired as the settings say. docs/rtl-twin.md says what the twin decides and what it is told.
// A unit that is fed no beats stays idle, so one build serves all descriptions that are no larger than it.
module twin
  import twin_pkg::*;
#(
    parameter int UNITS = 8,
    parameter int LINKS = 8
) (
    input  bit clk,
    input  bit reset,
    // This tick ends a cycle.
    output bit advance,
    // Every beat has completed.
    output bit finished
);
  localparam int SETTINGS = UNITS * UNIT_WORDS + LINKS * LINK_WORDS;
`ifdef FIXED_SETTINGS
  // For the benchmark: constants, which Verilator folds into plain wires. Parts that they leave unused are not built.
  localparam word_t setting[SETTINGS] = '{`FIXED_SETTINGS};
  `define MAY(condition) (condition)
`else
  word_t setting[SETTINGS];
  initial for (int index = 0; index < SETTINGS; index++) setting[index] = read_setting(index);
  `define MAY(condition) 1
`endif
  `define OF_UNIT(word) setting[u * UNIT_WORDS + word]
  `define OF_LINK(word) setting[UNITS * UNIT_WORDS + l * LINK_WORDS + word]

  beat_t beat[UNITS]  /*verilator split_var*/;
  result_t result[UNITS]  /*verilator split_var*/;
  bit issue[UNITS]  /*verilator split_var*/, finishing[UNITS]  /*verilator split_var*/;
  bit has_token[LINKS]  /*verilator split_var*/, has_credit[LINKS]  /*verilator split_var*/;
  // By unit: a bit for each outgoing link that has no credit.
  word_t spent[UNITS]  /*verilator split_var*/;
  // Every step before this one has completed. Drains, clears, flushes and the start of a frame all wait on it.
  word_t completed_steps;

  always_comb begin
    completed_steps = NONE;
    for (int u = 0; u < UNITS; u++) begin
      spent[u] = 0;
      if (result[u].step < completed_steps) completed_steps = result[u].step;
    end
    for (int l = 0; l < LINKS; l++) spent[`OF_LINK(PRODUCER)] |= word_t'(!has_credit[l]) << `OF_LINK(BIT);
  end
  assign finished = completed_steps == NONE;

  bit [UNITS-1:0] would_ride  /*verilator split_var*/, would_retire  /*verilator split_var*/;
  wire retiring = would_retire != 0;
  wire riding = !retiring && would_ride != 0;
  assign advance = !retiring && !riding;

  request_t request[UNITS];
  bit granted[UNITS];
  // The last unit of hardware with a bus is behind a port.
  if (`MAY(setting[(UNITS - 2) * UNIT_WORDS + ON_BUS] != 0)) begin : arbitrated
    arbiter #(UNITS) buses (.*);
  end else assign granted = '{default: 0};

  for (genvar u = 0; u < UNITS; u++) begin : units
    // What the beat needs so many of: stamps that the peer has completed, or its fills that no beat has taken yet.
    word_t from_peer;
    if (`MAY(`OF_UNIT(PEER) != u)) begin : peered
      wire counts_fills = `OF_UNIT(NEEDS) == FILLS;
      wire arrives = finishing[`OF_UNIT(PEER)] && (!counts_fills || result[`OF_UNIT(PEER)].is_fill);
      always_ff @(posedge clk)
        from_peer <= reset ? 0 : from_peer + word_t'(arrives) - (counts_fills && issue[u] ? beat[u].needs : 0);
    end else assign from_peer = 0;

    bit hazard;
    if (`MAY(`OF_UNIT(HAZARDS) != 0)) begin : guarded
      scoreboard in_flight (.clk, .reset, .beat(beat[u]), .issue(issue[u]), .finishing(finishing[u]), .hazard);
    end else assign hazard = 0;

    wire supplied = `OF_UNIT(NEEDS) == NOTHING || (`OF_UNIT(NEEDS) == STEPS ? completed_steps : from_peer) >= beat[u].needs;
    wire fed = !beat[u].takes_token || has_token[`OF_UNIT(INPUT)];
    unit #(u) itself (
        .clk, .reset, .latency(`OF_UNIT(LATENCY)), .wide(`OF_UNIT(WIDE) != 0), .on_bus(`OF_UNIT(ON_BUS) != 0),
        .advance, .riding, .retiring, .would_ride(would_ride[u]), .would_retire(would_retire[u]),
        .request(request[u]), .granted(granted[u]), .beat(beat[u]),
        .ready(fed && supplied && !(hazard && `OF_UNIT(HAZARDS) != 0)), .credited((beat[u].sends & spent[u]) == 0),
        .issue(issue[u]), .finishing(finishing[u]), .result(result[u]));
  end

  for (genvar l = 0; l < LINKS; l++) begin : links
    // A port's slots are a link from the port to itself, whose tokens are taken as they arrive.
    link itself (
        .clk, .reset, .advance, .credits(`OF_LINK(CREDITS)), .late(`OF_LINK(LATE) != 0),
        .is_slots(`OF_LINK(CONSUMER) == `OF_LINK(PRODUCER)), .has_credit(has_credit[l]), .has_token(has_token[l]),
        .spend(issue[`OF_LINK(PRODUCER)] && beat[`OF_LINK(PRODUCER)].sends[`OF_LINK(BIT)]),
        .push(finishing[`OF_LINK(PRODUCER)] && result[`OF_LINK(PRODUCER)].sends[`OF_LINK(BIT)]),
        .token(result[`OF_LINK(PRODUCER)].step),
        .issue(issue[`OF_LINK(CONSUMER)]), .beat(beat[`OF_LINK(CONSUMER)]));
  end
endmodule
