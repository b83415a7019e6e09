import { WorkerClient } from '../worker/client.ts';
import { notify } from './notices.ts';

export function createWorker(): WorkerClient {
  const client = new WorkerClient();
  client.onRestart = () =>
    notify({ kind: 'info', text: 'The solver crashed and was restarted. Your scene is kept.' });
  return client;
}

/** For what follows the hand: the runs themselves, and the playhead. */
export const solver = createWorker();

/** For what may lag behind it: contours, advice, analyses and exports. */
export const background = createWorker();
