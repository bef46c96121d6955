// What the twin is told. stimulus.ts writes both the settings and the beats, and must agree with this file.
package twin_pkg;
  typedef bit [31:0] word_t;

  // Entries in every RAM. A latency, and a link's credits, must be fewer.
  localparam int RAM_DEPTH = 1024;
  typedef bit [$clog2(RAM_DEPTH)-1:0] address_t;

  // One beat's cost and dependencies. It holds no time. The last field is the first word in the stimulus.
  typedef struct packed {
    // Its age among the beats that need a bus, and the cycles of one that it needs.
    word_t order;
    word_t bus_cycles;
    // The stamp's position on the screen.
    word_t place;
    // The beat waits until this many things have completed: stamps of its raster unit (a port), fills of its own (the
    // unit that a port serves), or steps of the program (any other unit).
    word_t needs;
    // A bit for each of the unit's outgoing links that gets a token.
    word_t sends;
    bit [26:0] bus;
    // A transfer that a stamp waits for.
    bit is_fill;
    // The stamp touches the framebuffer, and it reads before it writes.
    bit touches;
    bit reads;
    // The beat works on a token, and is the last to do so.
    bit takes_token;
    bit ends_token;
    // The place in program order of its drain, vertex, clear or flush. All ones after a unit's last beat.
    word_t step;
    // 0 for a beat that shares its cycle with the next.
    word_t occupancy;
  } beat_t;

  localparam word_t NONE = '1;

  // What a beat carries through its unit's pipeline.
  typedef struct packed {
    word_t step;
    word_t sends;
    bit is_fill;
  } result_t;

  typedef struct packed {
    bit wants;
    bit [26:0] bus;
    word_t order;
  } request_t;

  // The settings are the hardware's description: these words for each unit, and then those for each link.
  typedef enum int {LATENCY, INPUT, NEEDS, PEER, HAZARDS, WIDE, ON_BUS, UNIT_WORDS} unit_word_t;
  // BIT is the link's bit in its producer's `sends`. LATE is the deliberate fault: credits come back one cycle late.
  typedef enum int {PRODUCER, BIT, CONSUMER, CREDITS, LATE, LINK_WORDS} link_word_t;
  typedef enum int {NOTHING, STEPS, STAMPS, FILLS} needs_t;

  import "DPI-C" function int read_setting(input int index);
  // Tells the harness that a unit has issued its beat (or, in reset, that it has none yet), and gets the next one.
  import "DPI-C" function void next_beat(input int unit_index, output beat_t beat);
endpackage
