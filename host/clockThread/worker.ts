/** A thread that is started for the clock. */
import { parentPort } from 'node:worker_threads';
import { serveClock } from './serve.js';

serveClock(parentPort!);
