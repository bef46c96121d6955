// Clocks the twin until it has finished, feeds each unit its beats, and notes the cycle in which each issues.
//
// Usage: twin STIMULUS RESULT. Both files are 32-bit words.
//   STIMULUS: the number of settings and then the settings; the number of units; for each unit, its number of beats and then the beats.
//   RESULT:   the cycles; the microseconds of processor time spent clocking; every beat's issue cycle, in the stimulus's order.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <fstream>
#include <vector>

#include "Vtwin.h"
#include "Vtwin__Dpi.h"

namespace {

// These follow twin_pkg.sv.
constexpr int BEAT_WORDS = 8;
constexpr uint32_t RAM_DEPTH = 1024;
constexpr uint32_t NO_BEAT[BEAT_WORDS] = {1, UINT32_MAX};
constexpr int MAX_UNITS = 512;

struct Feed {
  const uint32_t* next = nullptr;
  const uint32_t* end = nullptr;
  uint32_t* issues = nullptr;
};

std::vector<uint32_t> stimulus;
Feed feeds[MAX_UNITS];
bool inReset = true;
uint32_t cycle = 0;
uint32_t lastIssue = 0;

[[noreturn]] void fail(const char* what) {
  std::fprintf(stderr, "%s, in cycle %u\n", what, cycle);
  std::exit(1);
}

void readStimulus(const char* path) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  if (!file) fail("the stimulus cannot be read");
  stimulus.resize(file.tellg() / 4);
  file.seekg(0).read(reinterpret_cast<char*>(stimulus.data()), 4 * stimulus.size());
}

void tick(Vtwin& twin) {
  twin.clk = 1;
  twin.eval();
  twin.clk = 0;
  twin.eval();
}

}  // namespace

int read_setting(int index) { return stimulus[1 + index]; }

void next_beat(int unit, svBitVecVal* beat) {
  Feed& feed = feeds[unit];
  if (!inReset) *feed.issues++ = lastIssue = cycle;
  if (feed.next == feed.end) {
    std::memcpy(beat, NO_BEAT, sizeof NO_BEAT);
    return;
  }
  std::memcpy(beat, feed.next, sizeof NO_BEAT);
  feed.next += BEAT_WORDS;
}

int main(int argc, char** argv) {
  if (argc != 3) fail("usage: twin STIMULUS RESULT");
  readStimulus(argv[1]);
  const uint32_t header = 1 + stimulus[0] + 1;
  const uint32_t units = stimulus[header - 1];
  std::vector<uint32_t> result(2 + (stimulus.size() - header - units) / BEAT_WORDS, UINT32_MAX);
  const uint32_t* at = &stimulus[header];
  uint32_t* issues = result.data() + 2;
  uint32_t longestOccupancy = 0;
  for (uint32_t unit = 0; unit < units; unit++) {
    const uint32_t beats = *at++;
    feeds[unit] = {at, at + beats * BEAT_WORDS, issues};
    uint32_t longest = 0;
    for (; at != feeds[unit].end; at += BEAT_WORDS) longest = std::max({longest, at[0], at[6]});
    longestOccupancy += longest;
    issues += beats;
  }

  Vtwin twin;
  twin.reset = 1;
  twin.eval();
  tick(twin);
  twin.reset = inReset = false;
  twin.eval();

  const std::clock_t start = std::clock();
  while (!twin.finished) {
    const bool endsCycle = twin.advance;
    tick(twin);
    cycle += endsCycle;
    // By then everything in flight has completed and every credit is back, so nothing can change any more.
    if (cycle - lastIssue > longestOccupancy + 2 * RAM_DEPTH) fail("deadlock");
  }
  const double seconds = double(std::clock() - start) / CLOCKS_PER_SEC;
  twin.final();

  result[0] = cycle;
  result[1] = seconds * 1e6;
  std::ofstream file(argv[2], std::ios::binary);
  if (!file.write(reinterpret_cast<char*>(result.data()), 4 * result.size())) fail("the result cannot be written");
}
