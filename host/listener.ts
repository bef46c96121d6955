/** Hears how a long piece of work is going. Every part is optional. */
export interface Listener {
  /** Something to know before trusting the results. */
  readonly onWarning?: (message: string) => void;
  /** What is being done or waited for, as a sentence. */
  readonly onStatus?: (message: string) => void;
  /** `what` names the things that are counted. When it changes, another count has begun. */
  readonly onProgress?: (done: number, total: number, what: string) => void;
}
