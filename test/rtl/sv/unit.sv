// An in-order unit: a register for the next beat, a down-counter for its occupancy, and a delay line for its latency.
//
//   cycle       0  1  2  3  4      occupancy 2, latency 3
//   issue       1  .  .  .  .
//   last_busy   .  1  .  .  .
//   finishing   .  .  .  1  .      registers take the result at this cycle's end,
//                           ^      so the beat has completed in cycle 0 + 2 - 1 + 3
//
// A wide unit takes several beats in a cycle. Each of those beyond the first has a tick of the clock to itself, in which
// time stands still: `riding` to issue it, and `retiring` to complete it. A tick with `advance` ends the cycle.
module unit
  import twin_pkg::*;
#(
    parameter int INDEX = 0
) (
    input bit clk,
    input bit reset,
    input word_t latency,
    input bit wide,
    input bit on_bus,

    input  bit advance,
    input  bit riding,
    input  bit retiring,
    output bit would_ride,
    output bit would_retire,

    output request_t request,
    input  bit       granted,

    output beat_t beat,
    // The beat's input is ready, and every credit that it needs is held.
    input  bit    ready,
    input  bit    credited,
    output bit    issue,

    output bit      finishing,
    // That of its first beat that has not completed, whether in flight or yet to issue.
    output result_t result
);
  word_t busy_left, bus_left;
  request_t held;
  wire can_issue = busy_left == 0 && bus_left == 0 && beat.step != NONE && ready && credited;
  assign would_ride = wide && can_issue && beat.occupancy == 0;
  assign issue = would_ride ? riding : can_issue && advance;

  // What is left to do, this cycle included.
  wire word_t busy = issue ? beat.occupancy : busy_left;
  wire word_t on_the_bus = !on_bus ? 0 : issue ? beat.bus_cycles : bus_left;
  assign request = '{wants: on_the_bus != 0, bus: issue ? beat.bus : held.bus, order: issue ? beat.order : held.order};
  wire word_t bus_after = on_the_bus - word_t'(granted);
  wire last_busy = (busy != 0 || on_the_bus != 0) && busy <= 1 && bus_after == 0;

  // A shift register of latency - 1 counts, built as a RAM under a circling pointer so that its length can be set.
  bit [7:0] delay_line[RAM_DEPTH] = '{default: 0};
  address_t tap, last_tap;
  bit [7:0] owed;
  wire [7:0] due = latency == 1 ? 8'(last_busy) : delay_line[tap];
  assign would_retire = wide && owed != 0;
  assign finishing = retiring ? would_retire : advance && due != 0;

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
      {busy_left, bus_left, owed, tap} <= 0;
      last_tap <= address_t'(latency - 2);
    end else if (advance) begin
      busy_left <= busy == 0 ? 0 : busy - 1;
      bus_left <= bus_after;
      held <= request;
      owed <= due == 0 ? 0 : due - 1;
      if (latency != 1) begin
        delay_line[tap] <= 8'(last_busy);
        last_tap <= tap;
        tap <= word_t'(tap) == latency - 2 ? 0 : tap + 1;
      end
    end
    // A beat that takes no cycle completes with one whose last cycle was the one before.
    else if (issue) delay_line[last_tap] <= delay_line[last_tap] + 1;
    else if (finishing) owed <= owed - 1;
  end
endmodule
