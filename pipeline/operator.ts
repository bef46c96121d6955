import { Observable, type OperatorFunction } from 'rxjs';

/** The state of one stage for one subscription. */
export interface StageWorker<In> {
  next(input: In): void;
  /** Called when the source completes, to send on what is left. */
  finish?(): void;
}

/**
 * Makes an operator from a worker that may emit any number of times for each input. The worker is made on the first
 * input, which tells it the size of the framebuffer and of the batches. What it throws goes to the error channel.
 *
 * Our stages send one batch object again and again, but a user's may send a new one each time, so a worker checks.
 */
export function stageOperator<In, Out>(
  create: (first: In, emit: (output: Out) => void) => StageWorker<In>,
): OperatorFunction<In, Out> {
  return (source) =>
    new Observable<Out>((subscriber) => {
      let worker: StageWorker<In> | undefined;
      const emit = subscriber.next.bind(subscriber);
      return source.subscribe({
        next(input) {
          if (subscriber.closed) return;
          try {
            (worker ??= create(input, emit)).next(input);
          } catch (error) {
            subscriber.error(error);
          }
        },
        error: (error: unknown) => subscriber.error(error),
        complete() {
          try {
            worker?.finish?.();
            subscriber.complete();
          } catch (error) {
            subscriber.error(error);
          }
        },
      });
    });
}
