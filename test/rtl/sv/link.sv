// From a producer to a consumer: the producer's credit counter, and the FIFO in which tokens wait. A token is the
// step that it belongs to, so the consumer can check that it was fed the beats of the token that it takes.
module link
  import twin_pkg::*;
(
    input bit clk,
    input bit reset,
    input bit advance,
    input word_t credits,
    input bit late,
    input bit is_slots,

    // The producer issues a beat that emits; later, that beat's token leaves its pipeline.
    input  bit    spend,
    output bit    has_credit,
    input  bit    push,
    input  word_t token,

    // The consumer issues a beat.
    input  bit    issue,
    input  beat_t beat,
    output bit    has_token
);
  word_t front;
  address_t count;
  wire pop = is_slots ? has_token : issue && beat.ends_token;

  credit_counter counter (.*, .give_back(pop));
  fifo tokens (.*, .entry(token));
  assign has_token = count != 0;

  always_ff @(posedge clk)
    if (!reset) begin
      assert (word_t'(count) <= credits) else $fatal(1, "%m overflowed");
      if (issue && beat.takes_token && !is_slots)
        assert (has_token && front == beat.step) else $fatal(1, "%m: step %0d took the wrong token", beat.step);
    end
endmodule
