// Builds dist/. Each file in scripts/build/ is one step; name some to run only those: `npm run build -- cli`.
import { readdirSync } from 'node:fs';

const all = readdirSync(new URL('build', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));
const steps = process.argv.length > 2 ? process.argv.slice(2) : all;
await Promise.all(steps.map((step) => import(`./build/${step}.mjs`)));
