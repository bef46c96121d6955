// The positions of the stamps in flight in a resolve unit. A stamp that reads one of them has a hazard.
module scoreboard
  import twin_pkg::*;
(
    input  bit    clk,
    input  bit    reset,
    input  beat_t beat,
    input  bit    issue,
    input  bit    finishing,
    output bit    hazard
);
  localparam word_t NOWHERE = '1;
  word_t places[RAM_DEPTH];
  address_t read_at, write_at;

  always_comb begin
    hazard = 0;
    for (address_t at = read_at; beat.reads && at != write_at; at++) if (places[at] == beat.place) hazard = 1;
  end

  always_ff @(posedge clk)
    if (reset) begin
      read_at  <= 0;
      write_at <= 0;
    end else begin
      if (issue) begin
        places[write_at] <= beat.touches ? beat.place : NOWHERE;
        write_at <= write_at + 1;
      end
      if (finishing) read_at <= read_at + 1;
    end
endmodule
