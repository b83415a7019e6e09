import type { WorkerClient } from './client.ts';
import type { InputOf, JobName, PartialOf, ResultOf } from './protocol.ts';

interface PoolListener<Name> {
  signal: AbortSignal;
  onPartial?(partial: PartialOf<Name>, index: number): void;
  onResult(result: ResultOf<Name>, index: number): void;
}

/** With a second job in hand, a worker does not idle while the page reads its answer. */
const JOBS_A_WORKER = 2;

/** Shares many jobs of one kind among workers. A worker starts when it first gets one. */
export class Pool {
  private readonly workers: readonly WorkerClient[];

  constructor(workers: readonly WorkerClient[]) {
    this.workers = workers;
  }

  /** Starts the inputs in order. If one fails or `signal` aborts, it drops the rest and rejects. */
  async run<Name extends JobName>(
    name: Name,
    inputs: readonly InputOf<Name>[],
    listener: PoolListener<Name>,
  ): Promise<void> {
    const failure = new AbortController();
    const signal = AbortSignal.any([listener.signal, failure.signal]);
    let next = 0;

    async function keepBusy(worker: WorkerClient): Promise<void> {
      while (next < inputs.length) {
        const index = next++;
        const onPartial = (partial: PartialOf<Name>) => listener.onPartial?.(partial, index);
        listener.onResult(await worker.run(name, inputs[index], { signal, onPartial }), index);
      }
    }

    const lanes = Array.from({ length: JOBS_A_WORKER }, () => this.workers).flat();
    await Promise.all(lanes.map(keepBusy)).finally(() => failure.abort());
  }
}
