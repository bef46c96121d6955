import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { InputError } from '../model/errors.js';
import { WORKER_FILE } from './digests.js';
import type { Evaluator, Task } from './evaluate.js';
import type { Outcome } from './outcome.js';

/** What the worker's `evaluate` takes. It refuses the task if it is not the `model` that the results are filed under. */
export interface Request {
  readonly task: Task;
  readonly model: string;
  readonly limitBytes: number;
  /** The folder that the workload's name is relative to. */
  readonly home: string;
}

/** An error loses its class between threads, so a fault in the input comes back as its message. */
export type Reply = { readonly outcomes: Outcome[] } | { readonly inputError: string };

/** What the retimers of all threads may hold together. Garbage that is not yet collected can add as much again. */
const RETIMERS_BYTES = 360 * 2 ** 20;
const MIN_THREAD_BYTES = 40 * 2 ** 20;

/** Evaluates tasks on worker threads, which start with the first task. Call `close` when done. */
export class WorkerPool implements Evaluator {
  private threads: Piscina<Request, Reply> | undefined;

  constructor(
    private readonly model: string,
    readonly jobs: number = availableParallelism(),
    private readonly home = '.',
  ) {}

  async evaluate(task: Task): Promise<Outcome[]> {
    const { Piscina } = await import('piscina');
    this.threads ??= new Piscina({
      filename: WORKER_FILE,
      name: 'evaluate',
      minThreads: 0,
      maxThreads: this.jobs,
      idleTimeout: Infinity,
    });
    const limitBytes = Math.max(MIN_THREAD_BYTES, RETIMERS_BYTES / this.jobs);
    const reply = await this.threads.run({ task, model: this.model, limitBytes, home: this.home });
    if ('inputError' in reply) throw new InputError(reply.inputError);
    return reply.outcomes;
  }

  async close(): Promise<void> {
    await this.threads?.destroy();
  }
}
