import type { WorkerClient } from './client.ts';
import type { InputOf, JobName, PartialOf, ResultOf } from './protocol.ts';

interface LatestListener<Name> {
  onPartial?(partial: PartialOf<Name>, input: InputOf<Name>): void;
  onResult(result: ResultOf<Name>, input: InputOf<Name>): void;
  onError(message: string, input: InputOf<Name>): void;
}

/** How long a job that has shown nothing yet may hold up a newer one. */
const GRACE_MS = 60;

/**
 * Runs a job for the newest input only. A drag sends inputs faster than some jobs answer, and
 * dropping each at once would show nothing until the hand stops, so a young job may answer first.
 */
export class LatestJob<Name extends JobName> {
  private readonly client: WorkerClient;
  private readonly name: Name;
  private readonly listener: LatestListener<Name>;
  private stop?: () => void;
  private grace?: ReturnType<typeof setTimeout>;
  private queued?: { input: InputOf<Name> };

  constructor(client: WorkerClient, name: Name, listener: LatestListener<Name>) {
    this.client = client;
    this.name = name;
    this.listener = listener;
  }

  request(input: InputOf<Name>): void {
    this.queued = { input };
    if (this.grace === undefined) this.startQueued();
  }

  cancel(): void {
    this.queued = undefined;
    this.startQueued();
    this.stop?.();
  }

  private startQueued(): void {
    clearTimeout(this.grace);
    this.grace = undefined;
    if (!this.queued) return;
    const { input } = this.queued;
    const { listener } = this;
    this.queued = undefined;
    this.stop?.();
    this.grace = setTimeout(() => this.startQueued(), GRACE_MS);
    this.stop = this.client.start(this.name, input, {
      onPartial: (partial) => (this.startQueued(), listener.onPartial?.(partial, input)),
      onResult: (result) => (this.startQueued(), listener.onResult(result, input)),
      onError: (message) => (this.startQueued(), listener.onError(message, input)),
    });
  }
}
