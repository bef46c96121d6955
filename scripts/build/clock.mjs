import { bundleForNode } from '../bundle.mjs';

await bundleForNode('host/clockThread/worker.ts', 'dist/bin/clock.cjs');
