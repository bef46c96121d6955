/** The first thread of a run that writes files. It starts the command on the second without loading it here too. */
import { exitCodeFor } from './exitCode.js';
import { runOnSecondThread } from './interruptible.js';

runOnSecondThread().catch((error: unknown) => (process.exitCode = exitCodeFor(error)));
