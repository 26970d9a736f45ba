/**
 * Runs tasks one at a time, in order, so that a request sees exactly the edits sent before it. A
 * task that fails does not touch the ones after it.
 */
export class TaskQueue {
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly log: (fault: string) => void) {}

  run<Value>(task: () => Value | Promise<Value>): Promise<Value> {
    const outcome = this.last.then(task);
    this.last = outcome.catch(() => {});
    return outcome;
  }

  /** For a task that nobody waits for. */
  post(task: () => unknown): void {
    this.run(task).catch((error: unknown) => this.report(error));
  }

  /** Puts the details in the editor's log, and gives a line that is fit to show. */
  report(error: unknown): string {
    this.log(error instanceof Error ? (error.stack ?? error.message) : String(error));
    const [summary] = (error instanceof Error ? error.message : String(error)).split("\n", 1);
    return `nexacore failed here, and its log has the details: ${summary}`;
  }
}
