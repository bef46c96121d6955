// A credit that is given back in one cycle can be spent in the next.
module credit_counter
  import twin_pkg::*;
(
    input  bit    clk,
    input  bit    reset,
    input  bit    advance,
    input  word_t credits,
    // The deliberate fault: one more register on the way back.
    input  bit    late,
    input  bit    spend,
    input  bit    give_back,
    output bit    has_credit
);
  word_t held;
  // Given back in this cycle's earlier ticks, and in the cycle before.
  word_t pending, given_back;
  wire word_t returning = pending + word_t'(give_back);
  wire word_t arrives = !advance ? 0 : late ? given_back : returning;

  assign has_credit = held != 0;

  always_ff @(posedge clk)
    if (reset) begin
      held <= credits;
      {pending, given_back} <= 0;
    end else begin
      assert (has_credit || !spend) else $fatal(1, "%m spent a credit that it did not hold");
      assert (held <= credits) else $fatal(1, "%m got back more credits than it spent");
      held <= held - word_t'(spend) + arrives;
      pending <= advance ? 0 : returning;
      if (advance) given_back <= returning;
    end
endmodule
