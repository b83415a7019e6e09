import { useScene } from '../../state/scene.ts';
import { BasinPanel } from './BasinPanel.tsx';
import { MapPanel } from './MapPanel.tsx';
import { RacePanel } from './RacePanel.tsx';
import { SweepPanel } from './SweepPanel.tsx';
import './tune.css';

const PANELS = { sweep: SweepPanel, race: RacePanel, map: MapPanel, basins: BasinPanel };

export default function TuneView() {
  const Shown = PANELS[useScene(({ scene }) => scene.view.tune.panel)];
  return (
    <div className="view tune">
      <Shown />
    </div>
  );
}
