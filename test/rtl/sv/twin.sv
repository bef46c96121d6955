// The timing of the whole machine. docs/rtl-twin.md says what it decides and what it is told.
//
//   vertex ─▶ clamp_round ─┬─▶ raster_unit 0
//                          └─▶ raster_unit 1 …      (a raster unit that is fed no beats stays idle)
module twin
  import twin_pkg::*;
#(
    parameter int RASTER_UNITS = 8,
    parameter bit WITH_MEMORY  = 1
) (
    input  bit clk,
    input  bit reset,
    // Every beat has completed.
    output bit finished
);
  word_t setting[SETTINGS];
`ifdef FIXED_SETTINGS
  // For the benchmark: constants, which Verilator folds into the logic.
  assign setting = '{`FIXED_SETTINGS};
`else
  initial for (int index = 0; index < SETTINGS; index++) setting[index] = read_setting(index);
`endif

  beat_t vertex_beat, clamp_beat;
  result_t assembled, sized;
  word_t vertex_oldest, clamp_oldest, raster_oldest[RASTER_UNITS], completed_steps;
  bit vertex_credit, vertex_issue, vertex_finishing, clamp_has_token, clamp_issue, clamp_finishing;
  bit [RASTER_UNITS-1:0] fork_credits;

  unit #(VERTEX) vertex (
      .clk, .reset, .latency(setting[VERTEX]), .beat(vertex_beat),
      .ready(completed_steps >= vertex_beat.needs), .credited(vertex_credit || !vertex_beat.sends[0]),
      .issue(vertex_issue), .finishing(vertex_finishing), .result(assembled), .oldest(vertex_oldest));

  link to_clamp_round (
      .clk, .reset, .credits(setting[CREDITS+VERTEX]), .late(setting[LATE_CREDITS][VERTEX]),
      .spend(vertex_issue && vertex_beat.sends[0]), .has_credit(vertex_credit),
      .push(vertex_finishing && assembled.sends[0]), .token(assembled.step),
      .issue(clamp_issue), .beat(clamp_beat), .has_token(clamp_has_token));

  // The fork: the beat needs a credit from each raster unit that it goes to.
  unit #(CLAMP_ROUND) clamp_round (
      .clk, .reset, .latency(setting[CLAMP_ROUND]), .beat(clamp_beat),
      .ready(clamp_has_token), .credited((clamp_beat.sends[RASTER_UNITS-1:0] & ~fork_credits) == 0),
      .issue(clamp_issue), .finishing(clamp_finishing), .result(sized), .oldest(clamp_oldest));

  for (genvar index = 0; index < RASTER_UNITS; index++) begin : raster
    raster_unit #(index * UNITS_PER_RASTER_UNIT, WITH_MEMORY) copy (
        .clk, .reset, .setting, .completed_steps, .oldest(raster_oldest[index]),
        .spend(clamp_issue && clamp_beat.sends[index]), .has_credit(fork_credits[index]),
        .push(clamp_finishing && sized.sends[index]), .token(sized.step));
  end

  // Drains, clears, flushes and the start of a frame all wait on this.
  always_comb begin
    completed_steps = earlier(vertex_oldest, clamp_oldest);
    for (int index = 0; index < RASTER_UNITS; index++) completed_steps = earlier(completed_steps, raster_oldest[index]);
  end
  assign finished = completed_steps == NO_STEP;
endmodule
