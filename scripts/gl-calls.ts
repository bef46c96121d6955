// Writes the tables of calls and limits in docs/gl-calls.md, from the dispatch table.
// Usage: npx tsx scripts/gl-calls.ts
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import * as bounds from '../driver/bounds.js';
import { HARMLESS_EXTRAS } from '../driver/calls/ignored.js';
import { WATCHED_CALLS } from '../driver/calls/unmodelled.js';
import { MODELLED_CALLS, SUFFIXES, coreCalls, define } from '../driver/dispatch.js';
import { MAX_SIDE } from '../model/surface.js';

export const PAGE = fileURLToPath(new URL('../docs/gl-calls.md', import.meta.url));
const MARKER = '<!-- The rest of this page is written by scripts/gl-calls.ts. -->';

const code = (names: readonly string[]): string => names.map((name) => `\`${name}\``).join(', ');
const wrap = (text: string): string => text.replace(/(.{1,120})(?: |$)/g, '$1\n');
const count = (value: number): string => value.toLocaleString('en-US');

/** The core calls with one treatment. Those that differ only in their size or type share one name with a `*`. */
function coreCallsThatAre(treatment: string): string[] {
  const stemOf = (name: string): string => name.replace(/([1-4](x[2-4])?N?)?(u?[bsi]|[fd])v?$/, '');
  const all = coreCalls();
  const chosen = all.filter((name) => define(name)?.treatment === treatment);
  const shortened = chosen.map((name) => {
    const family = all.filter((other) => stemOf(other) === stemOf(name));
    return family.length > 2 && family.every((other) => chosen.includes(other)) ? `${stemOf(name)}*` : name;
  });
  return [...new Set(shortened)];
}

function generated(): string {
  const modelled = Object.entries(MODELLED_CALLS).map(
    ([title, table]) => `### ${title}\n\n${wrap(code(Object.keys(table)))}`,
  );
  return `
## Limits

Past GL's own limits, GL raises an error or ignores the call:

| What | Limit |
|---|--:|
| Nesting of display lists; deeper calls are ignored | ${bounds.MAX_LIST_NESTING} |
| Depth of each matrix stack | ${bounds.MAX_MATRIX_STACK_DEPTH} |
| Depth of each attribute stack | ${bounds.MAX_ATTRIB_STACK_DEPTH} |
| Order of an evaluator | ${bounds.MAX_EVAL_ORDER} |

Past these, the workload is refused with a message:

| What | Limit |
|---|--:|
| Vertices in one draw or mesh | ${count(bounds.MAX_DRAW_VERTICES)} |
| Vertices and calls in one display list | ${count(bounds.MAX_LIST_LENGTH)} |
| Vertices and calls that one \`glCallList\` expands to; entering a list counts ${bounds.LIST_ENTRY_WORK} | ${count(bounds.MAX_LIST_WORK)} |
| Display lists in a share group | ${count(bounds.MAX_LISTS)} |
| Bytes of buffer objects in a share group | ${count(bounds.MAX_BUFFER_BYTES)} |
| A side of a texture or a target | ${count(MAX_SIDE)} |
| Depth of a 3D texture, or layers of an array | ${count(bounds.MAX_LAYERS)} |
| Bytes of all textures and renderbuffers | ${count(bounds.MAX_IMAGE_BYTES)} |
| Names from one \`glGenBuffers\` in a script | ${count(bounds.MAX_GENERATED_NAMES)} |
| Contexts at once | ${count(bounds.MAX_CONTEXTS)} |

A report keeps the first ${count(bounds.MAX_LOGGED)} queries and the first ${count(bounds.MAX_LOGGED)} errors, and counts the rest.

## Modelled calls

${wrap(`Braces give alternatives: \`glFog{f,i}{,v}\` is four calls. Any name may end in ${code(SUFFIXES)}.`)}
${modelled.join('\n')}
## Calls that decide what is counted

${wrap(code(Object.keys(WATCHED_CALLS)))}
## Calls that are counted by name

${wrap(`So is any recorded call that this page does not list, unless its name starts like an ignored one. ${code(coreCallsThatAre('counted'))}`)}
## Ignored calls

${wrap(`So are the other calls of GLX, EGL, WGL and CGL. ${code([...coreCallsThatAre('ignored'), ...HARMLESS_EXTRAS])}`)}`;
}

/** The page as it should be: its own prose, then the generated part. */
export async function currentPage(): Promise<string> {
  const prose = readFileSync(PAGE, 'utf8').split(MARKER)[0];
  return format(`${prose}${MARKER}\n${generated()}`, { ...(await resolveConfig(PAGE)), parser: 'markdown' });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, await currentPage());
