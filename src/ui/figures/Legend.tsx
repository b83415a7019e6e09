import type { LegendEntry } from '../../plots/chart.ts';
import { Swatch } from '../controls/Swatch.tsx';

export function Legend({ entries = [] }: { entries?: readonly LegendEntry[] }) {
  if (entries.length === 0) return null;
  return (
    <ul className="legend" aria-label="Legend">
      {entries.map((entry, index) => (
        <li key={index}>
          <Swatch {...entry} />
          <span>{entry.label}</span>
        </li>
      ))}
    </ul>
  );
}
