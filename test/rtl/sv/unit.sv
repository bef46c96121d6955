// An in-order unit: a register for the next beat, a down-counter for its occupancy, and a delay line for its latency.
//
//   cycle       0  1  2  3  4      occupancy 2, latency 3
//   issue       1  .  .  .  .
//   last_busy   .  1  .  .  .
//   finishing   .  .  .  1  .      registers take the result at this cycle's end,
//                           ^      so the beat has completed in cycle 0 + 2 - 1 + 3
module unit
  import twin_pkg::*;
#(
    parameter int INDEX = 0
) (
    input bit clk,
    input bit reset,
    input word_t latency,

    output beat_t beat,
    // The beat's input is ready, and every credit that it needs is held.
    input  bit    ready,
    input  bit    credited,
    output bit    issue,

    output bit      finishing,
    // That of its first beat that has not completed, whether in flight or yet to issue.
    output result_t result
);
  word_t busy_left;
  assign issue = busy_left == 0 && beat.step != NONE && ready && credited;
  wire last_busy = issue ? beat.occupancy == 1 : busy_left == 1;

  // A shift register of latency - 1 bits, built as a RAM under a circling pointer so that its length can be set.
  bit delay_line[RAM_DEPTH] = '{default: 0};
  address_t tap;
  assign finishing = latency == 1 ? last_busy : delay_line[tap];

  result_t issued, front;
  address_t count;
  assign issued = '{step: beat.step, sends: beat.sends, is_fill: beat.is_fill};
  fifo #(.entry_t(result_t)) in_flight (.*, .push(issue), .entry(issued), .pop(finishing));
  assign result = count == 0 ? issued : front;

  always_ff @(posedge clk) begin
    if (reset || issue) begin
      beat_t next;
      next_beat(INDEX, next);
      beat <= next;
    end
    if (reset) begin
      busy_left <= 0;
      tap <= 0;
    end else begin
      if (issue) busy_left <= beat.occupancy - 1;
      else if (busy_left != 0) busy_left <= busy_left - 1;
      if (latency != 1) begin
        delay_line[tap] <= last_busy;
        tap <= word_t'(tap) == latency - 2 ? 0 : tap + 1;
      end
    end
  end
endmodule
