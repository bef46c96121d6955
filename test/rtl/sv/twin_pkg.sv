// What the twin is told. stimulus.ts writes both the settings and the beats, and must agree with this file.
package twin_pkg;
  typedef bit [31:0] word_t;

  // Entries in every RAM. A latency, and a link's credits, must be fewer.
  localparam int RAM_DEPTH = 1024;
  typedef bit [$clog2(RAM_DEPTH)-1:0] address_t;

  // One beat's cost and dependencies. It holds no time. The last field is the first word in the stimulus.
  typedef struct packed {
    // Resolve: the stamp's position on the screen.
    word_t place;
    // The beat waits until this many things have completed: steps of the program (vertex and lookup), stamps of its
    // raster unit (port), or fills of its own (resolve).
    word_t needs;
    // A bit for each outgoing link that gets a token. For the port, 1 if the transfer is a fill that resolve waits for.
    word_t sends;
    bit [27:0] unused;
    // Resolve: the stamp touches the framebuffer, and it reads before it writes.
    bit touches;
    bit reads;
    // The beat works on a token, and is the last to do so.
    bit takes_token;
    bit ends_token;
    // The place in program order of its vertex, drain, primitive, clear or flush. All ones after a unit's last beat.
    word_t step;
    word_t occupancy;
  } beat_t;

  localparam word_t NO_STEP = '1;

  // What a beat carries through its unit's pipeline.
  typedef struct packed {
    word_t step;
    word_t sends;
  } result_t;

  typedef enum int {VERTEX, CLAMP_ROUND, FRAGMENT_GEN, COVERAGE, LOOKUP, PORT, RESOLVE} role_t;
  localparam int UNITS_PER_RASTER_UNIT = 5;

  // The settings: a latency for each role, then each role's credits (for the port, its slots), then these.
  localparam int CREDITS = 7;
  localparam int IDEAL_MEMORY = 13;
  localparam int HAZARDS = 14;
  // The deliberate fault: a bit for each role whose credits come back one cycle late.
  localparam int LATE_CREDITS = 15;
  localparam int SETTINGS = 16;

  import "DPI-C" function int read_setting(input int index);
  // Tells the harness that a unit has issued its beat (or, in reset, that it has none yet), and gets the next one.
  import "DPI-C" function void next_beat(input int unit_index, output beat_t beat);

  function automatic word_t earlier(word_t a, word_t b);
    return a < b ? a : b;
  endfunction
endpackage
