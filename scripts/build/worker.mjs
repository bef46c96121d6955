import { bundleForNode } from '../bundle.mjs';

await bundleForNode('explore/worker.ts', 'dist/bin/worker.cjs');
