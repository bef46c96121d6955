/** How much the front end accepts. */

// GL's own limits, which a program can query. Past them GL raises an error or ignores the call.
export const MAX_LIST_NESTING = 64;
export const MAX_ATTRIB_STACK_DEPTH = 16;
export const MAX_MATRIX_STACK_DEPTH = 32;
export const MAX_EVAL_ORDER = 30;
export const MAX_TEXTURE_UNITS = 8;
/** Programs with shaders use more units than fixed function has. */
export const MAX_TEXTURE_IMAGE_UNITS = 256;
export const MAX_VERTEX_ATTRIBS = 16;
export const MAX_COLOR_ATTACHMENTS = 8;

// Ours, well above real use. Past them a workload is refused with an `InputError`.
export const MAX_DRAW_VERTICES = 2 ** 25;
/** The vertices and calls that one display list may hold. */
export const MAX_LIST_LENGTH = 2 ** 24;
/** The vertices and calls that one glCallList may expand to. Entering a list counts as `LIST_ENTRY_WORK` of them. */
export const MAX_LIST_WORK = 2 ** 27;
export const LIST_ENTRY_WORK = 32;
/** The display lists of one share group. */
export const MAX_LISTS = 2 ** 21;
/** The names that one glGenBuffers or glGenVertexArrays may give out. */
export const MAX_GENERATED_NAMES = 2 ** 16;
/** The bytes in all buffer objects of one share group. */
export const MAX_BUFFER_BYTES = 2 ** 31;
/** The depth of a 3D texture, and the layers of an array. The other two sides go up to `MAX_SIDE`. */
export const MAX_LAYERS = 2048;
/** The bytes in all textures and renderbuffers at once, as the model stores them. */
export const MAX_IMAGE_BYTES = 2 ** 32;
/** The contexts that may exist at once. */
export const MAX_CONTEXTS = 4096;

// What the log keeps. Past these it only counts.
export const MAX_LOGGED = 10_000;
export const MAX_UNMODELLED_KINDS = 200;
