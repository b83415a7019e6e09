import { type ReactNode, useCallback } from 'react';
import { setHover } from '../../state/playback.ts';
import { editView, useScene } from '../../state/scene.ts';
import { Figure } from '../figures/Figure.tsx';
import { CURSOR_STORES } from './cursors.ts';
import { stepArrows } from './step-arrows.ts';
import {
  fitToPaths,
  followFrame,
  hoverLandscape,
  landmarks,
  plane,
  showWindow,
  terrain,
  trajectoryChart,
} from './trajectory-chart.ts';
import { curvatureMarks, describeCurvature, useCurvature } from './useCurvature.ts';

const STORES = [...plane.stores, terrain.store];

export function Trajectories({
  controls,
  children,
}: {
  controls: ReactNode;
  children?: ReactNode;
}) {
  const showsCurvature = useScene(({ scene }) => scene.view.lab.curvature);
  const curvature = useCurvature();
  const overlay = useCallback(
    () => [
      ...(curvature ? curvatureMarks(curvature) : []),
      ...stepArrows(),
      ...plane.overlay(4.5),
      ...landmarks(),
    ],
    [curvature],
  );

  return (
    <Figure
      name="Trajectories"
      className="stage"
      chart={trajectoryChart}
      watch={STORES}
      overlay={overlay}
      watchOverlay={CURSOR_STORES}
      onDrawn={followFrame}
      onWindow={showWindow}
      onReset={fitToPaths}
      onHover={hoverLandscape}
      onLeave={() => setHover(undefined)}
      controls={
        <>
          {controls}
          <button
            aria-pressed={showsCurvature}
            onClick={() => editView('lab', { curvature: !showsCurvature })}
          >
            Curvature
          </button>
          <button aria-label="Fit to paths" onClick={fitToPaths}>
            Fit<span className="wide-only"> to paths</span>
          </button>
        </>
      }
    >
      {showsCurvature && (
        <p className="figure-note curvature">{curvature && describeCurvature(curvature)}</p>
      )}
      {children}
    </Figure>
  );
}
