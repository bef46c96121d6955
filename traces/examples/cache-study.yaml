# How much cache and bandwidth does a wireframe need, and is a second raster unit worth its area?
#   rastersim sweep --study cache-study.yaml --out cache-study
workloads:
  - gen:mesh
  - gen:strips,count=6000,smooth
arch: default
set:
  memory.latency: 100
vary:
  rasterUnits: [1, 2]
  cache.sizeBytes: 1024..16384:x2
  cache.fifoDepth: [16, 64, 128]
  memory.bytesPerCycle: 8..128:x2
