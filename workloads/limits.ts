// What the readers refuse, so that a damaged or hostile file cannot exhaust time or memory. docs/workloads.md lists them.

export const MIB = 2 ** 20;

/** Lists within lists. GL itself needs three levels. */
export const MAX_NESTING = 64;
export const MAX_ARGUMENTS = 256;
/** List elements in one record of a capture, or in one call of a script. Bulk data comes as blobs instead. */
export const MAX_ELEMENTS = 2 ** 22;
export const MAX_STRING_BYTES = 16 * MIB;
/** One record of a capture, blobs included. */
export const MAX_RECORD_BYTES = 512 * MIB;
/** Calls that have been entered and not left. There is about one for each thread. */
export const MAX_OPEN_CALLS = 4096;
/** Functions, enums, masks, structs and stack frames that one capture defines, of each kind. */
export const MAX_DEFINITIONS = 2 ** 20;
/** One line, call or comment of a text file. */
export const MAX_STATEMENT_CHARS = 32 * MIB;

/** One Snappy chunk, before or after decompression. apitrace writes 1 MiB. */
export const MAX_CHUNK_BYTES = 64 * MIB;
export const MAX_ZSTANDARD_WINDOW_BYTES = 128 * MIB;
/** A file may decompress to this much, plus `MAX_EXPANSION` times the bytes read so far. */
export const FREE_EXPANSION_BYTES = 64 * MIB;
export const MAX_EXPANSION = 2000;
/** Containers within containers. A gzipped capture has two. */
export const MAX_CONTAINERS = 3;
