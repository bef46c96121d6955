/** The constants from after OpenGL 2.1, or from extensions, that the front end acts on. */
export enum Later {
  PATCHES = 0xe,
  MAP_PERSISTENT_BIT = 0x40,
  HALF_FLOAT = 0x140b,
  FIXED = 0x140c,
  CLIP_DISTANCE6 = 0x3006,
  CLIP_DISTANCE7 = 0x3007,
  DEBUG_OUTPUT_SYNCHRONOUS = 0x8242,
  TEXTURE_RECTANGLE = 0x84f5,
  VERTEX_ARRAY_BINDING = 0x85b5,
  VERTEX_PROGRAM_ARB = 0x8620,
  DEPTH_CLAMP = 0x864f,
  FRAGMENT_PROGRAM_ARB = 0x8804,
  TEXTURE_CUBE_MAP_SEAMLESS = 0x884f,
  DEPTH_BOUNDS_TEST_EXT = 0x8890,
  STENCIL_TEST_TWO_SIDE_EXT = 0x8910,
  SAMPLE_SHADING = 0x8c36,
  RASTERIZER_DISCARD = 0x8c89,
  FRAMEBUFFER_BINDING = 0x8ca6,
  READ_FRAMEBUFFER = 0x8ca8,
  DRAW_FRAMEBUFFER = 0x8ca9,
  FRAMEBUFFER = 0x8d40,
  PRIMITIVE_RESTART_FIXED_INDEX = 0x8d69,
  INT_2_10_10_10_REV = 0x8d9f,
  FRAMEBUFFER_SRGB = 0x8db9,
  FIRST_VERTEX_CONVENTION = 0x8e4d,
  LAST_VERTEX_CONVENTION = 0x8e4e,
  SAMPLE_MASK = 0x8e51,
  PRIMITIVE_RESTART = 0x8f9d,
  DEBUG_OUTPUT = 0x92e0,
}

/** Extensions take their constants from here upwards. */
export const FIRST_EXTENSION_ENUM = 0x8000;

/** Stands for an extension's constant that a dump gives by a name that we do not know. */
export const NAMED_FOREIGN_ENUM = 0xfffff;
