// The cache lookup, the memory port, and what resolve must know of them.
//
//   ─▶ lookup ─┬─ to_resolve ─────────────▶ resolve
//              └─ to_port ─▶ port ─ fills ─▶
module memory_path
  import twin_pkg::*;
#(
    parameter int FIRST_UNIT = 0
) (
    input bit clk,
    input bit reset,
    input word_t setting[SETTINGS],
    // Every step before this one has completed.
    input word_t completed_steps,
    output word_t oldest,

    input  bit    lookup_has_token,
    output beat_t lookup_beat,
    output bit    lookup_issue,

    input  beat_t resolve_beat,
    input  bit    resolve_issue,
    input  bit    resolve_finishing,
    // Resolve has its stamp and the stamp's tiles.
    output bit    resolve_supplied
);
  wire word_t late = setting[LATE_CREDITS];
  beat_t port_beat;
  result_t looked_up, transferred;
  word_t lookup_oldest, port_oldest;
  bit lookup_finishing, port_issue, port_finishing;
  bit resolve_credit, port_credit, resolve_has_token, port_has_token, has_slot;

  // Fills that have arrived for stamps that resolve has not taken yet; stamps that resolve has completed.
  word_t fills, completed_stamps;
  bit port_completes;

  unit #(FIRST_UNIT + LOOKUP) lookup (
      .clk, .reset, .latency(setting[LOOKUP]), .beat(lookup_beat),
      .ready(lookup_beat.takes_token ? lookup_has_token : completed_steps >= lookup_beat.needs),
      .credited((resolve_credit || !lookup_beat.sends[0]) && (port_credit || !lookup_beat.sends[1])),
      .issue(lookup_issue), .finishing(lookup_finishing), .result(looked_up), .oldest(lookup_oldest));

  link to_resolve (
      .clk, .reset, .credits(setting[CREDITS+LOOKUP]), .late(late[LOOKUP]),
      .spend(lookup_issue && lookup_beat.sends[0]), .has_credit(resolve_credit),
      .push(lookup_finishing && looked_up.sends[0]), .token(looked_up.step),
      .issue(resolve_issue), .beat(resolve_beat), .has_token(resolve_has_token));

  link to_port (
      .clk, .reset, .credits(setting[CREDITS+LOOKUP]), .late(late[LOOKUP]),
      .spend(lookup_issue && lookup_beat.sends[1]), .has_credit(port_credit),
      .push(lookup_finishing && looked_up.sends[1]), .token(looked_up.step),
      .issue(port_issue), .beat(port_beat), .has_token(port_has_token));

  unit #(FIRST_UNIT + PORT) port (
      .clk, .reset, .latency(setting[PORT]), .beat(port_beat),
      .ready(port_has_token && completed_stamps >= port_beat.needs), .credited(has_slot),
      .issue(port_issue), .finishing(port_finishing), .result(transferred), .oldest(port_oldest));

  credit_counter slots (
      .clk, .reset, .credits(setting[CREDITS+PORT]), .late(late[PORT]),
      .spend(port_issue), .give_back(port_completes), .has_credit(has_slot));

  assign resolve_supplied = resolve_has_token && fills >= resolve_beat.needs;
  assign oldest = earlier(lookup_oldest, port_oldest);

  always_ff @(posedge clk)
    if (reset) begin
      fills <= 0;
      completed_stamps <= 0;
      port_completes <= 0;
    end else begin
      fills <= fills + word_t'(port_finishing && transferred.sends[0]) - (resolve_issue ? resolve_beat.needs : 0);
      completed_stamps <= completed_stamps + word_t'(resolve_finishing);
      port_completes <= port_finishing;
    end
endmodule
