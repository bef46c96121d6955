/** The constants of extensions that the front end acts on, and that no version of core GL has. */
export enum Extension {
  VERTEX_PROGRAM_ARB = 0x8620,
  FRAGMENT_PROGRAM_ARB = 0x8804,
  DEPTH_BOUNDS_TEST_EXT = 0x8890,
  STENCIL_TEST_TWO_SIDE_EXT = 0x8910,
  ABGR_EXT = 0x8000,
  MIRROR_CLAMP_EXT = 0x8742,
  MIRROR_CLAMP_TO_BORDER_EXT = 0x8912,
  HALF_FLOAT_OES = 0x8d61,
  TEXTURE_SRGB_DECODE_EXT = 0x8a48,
  SKIP_DECODE_EXT = 0x8a4a,
}

/** Extensions take their constants from here upwards. */
export const FIRST_EXTENSION_ENUM = 0x8000;

/** Stands for an extension's constant that a dump gives by a name that we do not know. */
export const NAMED_FOREIGN_ENUM = 0xfffff;
