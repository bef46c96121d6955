# A space of 414,720 designs, of which the search tries 1,000. Coverage error is a third objective.
#   rastersim sweep --study search-study.yaml --out search-study
workloads:
  - gen:lines,count=1000,smooth
vary:
  fragmentGen:
    stampWidth: [1, 2, 4]
    stampHeight: [1, 2, 4]
    setupCycles: 0..3
  coverage:
    method: [exact, grid, ramp]
    lanes: 1..8:x2
  resolve.lanes: 1..8:x2
  cache.sizeBytes: 512..16384:x2
  cache.fifoDepth: 1..128:x2
  memory.bytesPerCycle: 8..128:x2
search: 1000
seed: 1
