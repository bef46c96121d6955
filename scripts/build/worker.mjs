import { bundleForNode } from '../bundle.mjs';

await bundleForNode('cli/explore/worker.ts', 'dist/bin/worker.cjs');
