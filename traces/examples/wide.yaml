# An architecture file: a preset, and what differs from it. `rastersim arch --keys` explains every key.
extends: default
rasterUnits: 2
fragmentGen:
  stampWidth: 4
  stampHeight: 2
coverage:
  lanes: 8
resolve:
  lanes: 8
memory:
  bytesPerCycle: 128
