// One raster unit, from its end of the fork.
//
//   ─▶ fragment_gen ─▶ coverage ─▶ memory_path ─▶ resolve      (ideal memory bypasses memory_path)
module raster_unit
  import twin_pkg::*;
#(
    // Added to a role, it gives that unit's index.
    parameter int FIRST_UNIT  = 0,
    parameter bit WITH_MEMORY = 1
) (
    input bit clk,
    input bit reset,
    input word_t setting[SETTINGS],
    input word_t completed_steps,
    output word_t oldest,

    // The producer's side of the link from clamp_round.
    input  bit    spend,
    output bit    has_credit,
    input  bit    push,
    input  word_t token
);
  wire word_t late = setting[LATE_CREDITS];
  wire ideal = setting[IDEAL_MEMORY] != 0;
  beat_t gen_beat, coverage_beat, lookup_beat, resolve_beat;
  result_t walked, covered;
  word_t gen_oldest, coverage_oldest, memory_oldest, resolve_oldest;
  bit gen_has_token, gen_credit, gen_issue, gen_finishing;
  bit coverage_has_token, coverage_credit, coverage_issue, coverage_finishing;
  bit has_covered, lookup_issue, resolve_supplied, resolve_issue, resolve_finishing, hazard;

  link from_fork (
      .clk, .reset, .credits(setting[CREDITS+CLAMP_ROUND]), .late(late[CLAMP_ROUND]),
      .spend, .has_credit, .push, .token,
      .issue(gen_issue), .beat(gen_beat), .has_token(gen_has_token));

  unit #(FIRST_UNIT + FRAGMENT_GEN) fragment_gen (
      .clk, .reset, .latency(setting[FRAGMENT_GEN]), .beat(gen_beat),
      .ready(gen_has_token), .credited(gen_credit || !gen_beat.sends[0]),
      .issue(gen_issue), .finishing(gen_finishing), .result(walked), .oldest(gen_oldest));

  link to_coverage (
      .clk, .reset, .credits(setting[CREDITS+FRAGMENT_GEN]), .late(late[FRAGMENT_GEN]),
      .spend(gen_issue && gen_beat.sends[0]), .has_credit(gen_credit),
      .push(gen_finishing && walked.sends[0]), .token(walked.step),
      .issue(coverage_issue), .beat(coverage_beat), .has_token(coverage_has_token));

  unit #(FIRST_UNIT + COVERAGE) coverage (
      .clk, .reset, .latency(setting[COVERAGE]), .beat(coverage_beat),
      .ready(coverage_has_token), .credited(coverage_credit || !coverage_beat.sends[0]),
      .issue(coverage_issue), .finishing(coverage_finishing), .result(covered), .oldest(coverage_oldest));

  link from_coverage (
      .clk, .reset, .credits(setting[CREDITS+COVERAGE]), .late(late[COVERAGE]),
      .spend(coverage_issue && coverage_beat.sends[0]), .has_credit(coverage_credit),
      .push(coverage_finishing && covered.sends[0]), .token(covered.step),
      .issue(ideal ? resolve_issue : lookup_issue), .beat(ideal ? resolve_beat : lookup_beat), .has_token(has_covered));

  if (WITH_MEMORY) begin : cached
    memory_path #(FIRST_UNIT) memory (
        .clk, .reset, .setting, .completed_steps, .oldest(memory_oldest),
        .lookup_has_token(has_covered), .lookup_beat, .lookup_issue,
        .resolve_beat, .resolve_issue(resolve_issue && !ideal), .resolve_finishing, .resolve_supplied);
  end else begin : uncached
    assign {lookup_beat, lookup_issue, resolve_supplied} = '0;
    assign memory_oldest = NO_STEP;
  end

  scoreboard in_flight (.clk, .reset, .beat(resolve_beat), .issue(resolve_issue), .finishing(resolve_finishing), .hazard);

  unit #(FIRST_UNIT + RESOLVE) resolve (
      .clk, .reset, .latency(setting[RESOLVE]), .beat(resolve_beat),
      .ready((ideal ? has_covered : resolve_supplied) && !(hazard && setting[HAZARDS] != 0)), .credited(1'b1),
      .issue(resolve_issue), .finishing(resolve_finishing), .result(), .oldest(resolve_oldest));

  assign oldest = earlier(earlier(gen_oldest, coverage_oldest), earlier(memory_oldest, resolve_oldest));
endmodule
