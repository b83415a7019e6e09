import { useCallback } from 'react';
import type { Scene } from '../../scene/scene.ts';
import { LAB_VIEW } from '../../scene/views/lab.ts';
import { objectiveFor } from '../../state/objective.ts';
import { seek, setHover } from '../../state/playback.ts';
import { windows } from '../../state/replays.ts';
import { currentScene, editView, useScene } from '../../state/scene.ts';
import { usePictures } from '../../state/traces.ts';
import { Select } from '../controls/Select.tsx';
import { Figure, type ScaleKind } from '../figures/Figure.tsx';
import { CURSOR_STORES } from './cursors.ts';
import { convergenceMeasure, DAMPING, type Measure, momentumMeasure } from './measures.ts';
import { hoverTime, showSpan, timeChart, timeOverlay } from './time-chart.ts';

const KINDS = {
  damping: { name: 'Damping', measure: () => DAMPING },
  momentum: { name: 'Momentum', measure: momentumMeasure },
  convergence: { name: 'Convergence', measure: convergenceMeasure },
} satisfies Record<string, { name: string; measure(scene: Scene): Measure }>;

const STORES = [usePictures, windows.store];

/** A quantity against the clock. All of these share one zoom, one playhead and one hover. */
export function TimeFigure({ kind }: { kind: keyof typeof KINDS }) {
  const { name, measure } = KINDS[kind];
  const time = useScene(({ scene }) => scene.view.lab[`${kind}Time`]);
  const scale = useScene(({ scene }) => scene.view.lab[`${kind}Scale`]);
  const chart = useCallback(
    () => timeChart(measure(currentScene()), time === 'log', scale === 'log'),
    [measure, time, scale],
  );
  const setScale = (key: string) => (value: ScaleKind) => editView('lab', { [kind + key]: value });

  return (
    <Figure
      name={name}
      className={kind}
      quietLegend
      chart={chart}
      watch={STORES}
      overlay={() => timeOverlay(measure(currentScene()))}
      watchOverlay={CURSOR_STORES}
      scales={{
        x: { value: time, onChange: setScale('Time') },
        y: { value: scale, onChange: setScale('Scale') },
      }}
      controls={kind !== 'damping' && <MeasureChoice kind={kind} />}
      onWindow={showSpan}
      onReset={() => editView('lab', { span: undefined })}
      onClick={([position]) => seek(position)}
      onHover={([position]) => hoverTime(measure(currentScene()), position)}
      onLeave={() => setHover(undefined)}
    />
  );
}

function MeasureChoice({ kind }: { kind: 'momentum' | 'convergence' }) {
  const value = useScene(({ scene }) => scene.view.lab[kind]);
  const objective = useScene(({ scene }) => objectiveFor(scene));
  const { label, choices: declared } = LAB_VIEW[kind];
  // Nothing may pretend to know a minimum that is unknown.
  const choices: Record<string, string> = { ...declared };
  if ('gap' in choices && objective.minimum === undefined) choices.gap = 'f';
  if (objective.minimisers.length === 0) delete choices.distance;
  return (
    <Select<string>
      label={label}
      value={value in choices ? value : 'gradient'}
      choices={choices}
      onChange={(next) => editView('lab', { [kind]: next })}
    />
  );
}
