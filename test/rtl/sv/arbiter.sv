// Gives this cycle of each bus to the oldest beat that wants it.
module arbiter
  import twin_pkg::*;
#(
    parameter int UNITS = 8
) (
    input  request_t request[UNITS],
    output bit       granted[UNITS]
);
  word_t oldest[32];

  always_comb begin
    oldest = '{default: NONE};
    for (int u = 0; u < UNITS; u++)
      if (request[u].wants && request[u].order < oldest[5'(request[u].bus)]) oldest[5'(request[u].bus)] = request[u].order;
    for (int u = 0; u < UNITS; u++) granted[u] = request[u].wants && request[u].order == oldest[5'(request[u].bus)];
  end
endmodule
