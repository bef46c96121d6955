// Rewrites the table of keys in docs/architecture.md from the schema.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { valueOf } from '../model/arch/architecture.js';
import { architecture } from '../model/arch/build.js';
import { KEY_NAMES, KEYS } from '../model/arch/keys.js';
import { PRESETS } from '../model/arch/presets.js';

const PAGE = new URL('../docs/architecture.md', import.meta.url).pathname;
const MARK = '<!-- The rest of this page is written by `npm run docs`. -->';

function keyTable() {
  const presets = Object.keys(PRESETS);
  const archs = presets.map((name) => architecture(name));
  const rows = KEY_NAMES.map((key) => {
    const { doc, effect, type, choices, min, max } = KEYS[key];
    const values = archs.map((arch) => valueOf(arch, key));
    const range = type === 'boolean' ? 'true, false' : (choices?.join(', ') ?? `${min} to ${max}`);
    return [`\`${key}\``, doc, range, effect, ...values.map((value, i) => (i > 0 && value === values[0] ? '' : value))];
  });
  const header = ['Key', 'Meaning', 'Range', 'Effect', ...presets];
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export async function architecturePage() {
  const [prose] = readFileSync(PAGE, 'utf8').split(MARK);
  return format(`${prose}${MARK}\n\n${keyTable()}\n`, { ...(await resolveConfig(PAGE)), filepath: PAGE });
}

if (process.argv[1] === import.meta.filename) writeFileSync(PAGE, await architecturePage());
