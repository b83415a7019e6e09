import { useMemo } from 'react';
import { editView, useScene } from '../../state/scene.ts';
import { Figure, type ScaleKind } from '../figures/Figure.tsx';
import { curveChart, type Drawing, readCurves } from './curve-chart.ts';

type ScaleKey = `${'time' | 'envelope' | 'energy' | 'theorem'}Scale`;

interface Props {
  name: string;
  drawing: Drawing;
  busy: boolean;
  /** The settings that switch each axis between linear and log. */
  x?: ScaleKey;
  y?: ScaleKey;
  caption: string;
  tall?: boolean;
}

export function CurveFigure({ name, drawing, busy, x, y, caption, tall }: Props) {
  const xScale = useScene(({ scene }) => x && scene.view.analyse[x]);
  const yScale = useScene(({ scene }) => y && scene.view.analyse[y]);
  const chart = useMemo(() => {
    if (typeof drawing === 'string') return curveChart(drawing);
    return curveChart({ logX: xScale === 'log', logY: yScale === 'log', ...drawing });
  }, [drawing, xScale, yScale]);
  const switchOf = (axis: 'x' | 'y', key?: ScaleKey, value?: ScaleKind) =>
    key &&
    value &&
    !chart.message && {
      [axis]: { value, onChange: (next: ScaleKind) => editView('analyse', { [key]: next }) },
    };

  return (
    <Figure
      name={name}
      className={tall ? 'tall' : ''}
      chart={chart}
      busy={busy}
      scales={{ ...switchOf('x', x, xScale), ...switchOf('y', y, yScale) }}
      onHover={([position]) => readCurves(drawing, position)}
    >
      <p className="figure-note">{caption}</p>
    </Figure>
  );
}
