// A RAM with a read and a write pointer. What is pushed in one cycle is at the front in the next.
module fifo
  import twin_pkg::*;
#(
    parameter type entry_t = word_t
) (
    input bit clk,
    input bit reset,
    input bit push,
    input entry_t entry,
    input bit pop,
    output entry_t front,
    output address_t count
);
  entry_t ram[RAM_DEPTH];
  address_t read_at, write_at;

  assign front = ram[read_at];
  assign count = write_at - read_at;

  always_ff @(posedge clk)
    if (reset) begin
      read_at  <= 0;
      write_at <= 0;
    end else begin
      if (push) begin
        ram[write_at] <= entry;
        write_at <= write_at + 1;
      end
      if (pop) read_at <= read_at + 1;
    end
endmodule
