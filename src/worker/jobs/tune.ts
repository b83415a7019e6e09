export { solveCells } from '../../analysis/tune/cells.ts';
export { tuneRun } from '../../analysis/tune/race.ts';
export { sweepRun } from '../../analysis/tune/sweep.ts';
