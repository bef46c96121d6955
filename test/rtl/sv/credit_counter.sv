// A credit that is given back in one cycle can be spent in the next.
module credit_counter
  import twin_pkg::*;
(
    input  bit    clk,
    input  bit    reset,
    input  word_t credits,
    // The deliberate fault: one more register on the way back.
    input  bit    late,
    input  bit    spend,
    input  bit    give_back,
    output bit    has_credit
);
  word_t held;
  bit given_back;
  wire arrives = late ? given_back : give_back;

  assign has_credit = held != 0;

  always_ff @(posedge clk)
    if (reset) begin
      held <= credits;
      given_back <= 0;
    end else begin
      assert (has_credit || !spend) else $fatal(1, "%m spent a credit that it did not hold");
      assert (held <= credits) else $fatal(1, "%m got back more credits than it spent");
      held <= held - word_t'(spend) + word_t'(arrives);
      given_back <= give_back;
    end
endmodule
