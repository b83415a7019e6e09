export { curvatureAt } from '../../analysis/curvature.ts';
export { iteratesCsv } from '../../scene/csv.ts';
