import { bundleForNode } from '../bundle.mjs';

await bundleForNode('cli/clockThread/worker.ts', 'dist/bin/clock.cjs');
