import type { Entry } from '../../analysis/tune/entrants.ts';
import type { Grid } from '../../analysis/tune/grid.ts';
import { type Atlas, Survey } from '../../analysis/tune/survey.ts';
import type { Sweep } from '../../analysis/tune/sweep.ts';
import type { Finding } from '../../analysis/tune/tables.ts';
import { pool } from '../../state/pool.ts';
import type { InputOf, PartialOf, ResultOf } from '../../worker/protocol.ts';
import type { Work } from './useWork.ts';

const BETWEEN_PICTURES_MS = 150;

/** How long the old picture may wait for every entrant to have something in the new one. */
const PATIENCE_MS = 400;

/** Returns a test that passes at once, and then no more often than pictures should come. */
function createBeat(): () => boolean {
  let due = 0;
  return () => {
    if (performance.now() < due) return false;
    due = performance.now() + BETWEEN_PICTURES_MS;
    return true;
  };
}

type SweepJob = 'tune/sweepRun' | 'tune/tuneRun';

export type Found<Name extends SweepJob> = Entry<InputOf<Name>> & Finding<ResultOf<Name> & Sweep>;

/** One job for each entrant. */
function forEachEntrant<Name extends SweepJob>(
  name: Name,
): Work<Entry<InputOf<Name>>, Found<Name>[]> {
  return async (entries, { signal, report }) => {
    const findings: (Found<Name> | undefined)[] = entries.map(() => undefined);
    const found = () => findings.filter((finding) => finding !== undefined);
    const patienceEnds = performance.now() + PATIENCE_MS;
    const isDue = createBeat();

    function take(result: PartialOf<Name> | ResultOf<Name>, index: number) {
      findings[index] = { ...entries[index], result: result as Found<Name>['result'] };
      const worthShowing = found().length === entries.length || performance.now() > patienceEnds;
      if (!worthShowing || !isDue()) return;
      const done = found().reduce((sum, finding) => sum + finding.result.progress, 0);
      report(done / entries.length, found());
    }

    const requests = entries.map(({ request }) => request);
    await pool.run(name, requests, { signal, onPartial: take, onResult: take });
    return found();
  };
}

export const sweepAll = forEachEntrant('tune/sweepRun');
export const raceAll = forEachEntrant('tune/tuneRun');

export interface Surveyed extends Atlas {
  /** One for each map. */
  entries: Entry<Grid>[];
}

export const surveyAll: Work<Entry<Grid>, Surveyed> = async (entries, { signal, report }) => {
  const survey = new Survey(entries.map(({ request }) => request));
  const picture = () => ({ ...survey.atlas(), entries });
  const [pictureIsDue, progressIsDue] = [createBeat(), createBeat()];
  await pool.run('tune/solveCells', survey.batches, {
    signal,
    onResult(solved, index) {
      survey.take(survey.batches[index], solved);
      if (survey.hasPicture ? pictureIsDue() : progressIsDue()) {
        report(survey.progress, survey.hasPicture ? picture() : undefined);
      }
    },
  });
  return picture();
};
