export { contourMap, heightMap } from '../../analysis/terrain.ts';
