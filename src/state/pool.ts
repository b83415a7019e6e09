import { Pool } from '../worker/pool.ts';
import { createWorker } from './workers.ts';

/** A worker for each core, for sweeps and maps. */
export const pool = new Pool(
  Array.from({ length: navigator.hardwareConcurrency || 2 }, () => createWorker()),
);
