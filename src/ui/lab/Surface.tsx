import { lazy, type ReactNode } from 'react';
import { Trajectories } from './Trajectories.tsx';

const SurfacePlot = lazy(() => import('./SurfacePlot.tsx'));

/** plotly.js does not report a missing WebGL, so it is asked for here. */
const hasWebGl = document.createElement('canvas').getContext('webgl') !== null;

export default function Surface({ controls }: { controls: ReactNode }) {
  if (hasWebGl) return <SurfacePlot controls={controls} />;
  return (
    <Trajectories controls={controls}>
      <p className="figure-note" role="status">
        The 3-D surface needs WebGL, which this browser does not offer. These are its contours.
      </p>
    </Trajectories>
  );
}
