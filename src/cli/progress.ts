const QUIET_MS = 400;
const REFRESH_MS = 100;

/** One line of progress on standard error. It shows on a terminal only, once work proves long. */
export class Progress {
  private due = performance.now() + QUIET_MS;
  private shown = false;

  show(what: string, share?: number): void {
    if (!process.stderr.isTTY || performance.now() < this.due) return;
    this.due = performance.now() + REFRESH_MS;
    this.shown = true;
    process.stderr.write(
      `\r\x1b[K${what}${share === undefined ? '' : ` ${Math.floor(100 * share)}%`}`,
    );
  }

  clear(): void {
    if (this.shown) process.stderr.write('\r\x1b[K');
    this.shown = false;
  }
}
