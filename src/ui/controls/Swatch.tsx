import type { LegendEntry } from '../../plots/chart.ts';
import { SHAPES } from '../../plots/marks/markers.ts';

/** The sample of a line, marker or patch that stands beside its name. */
export function Swatch({ colour, shape, dash, sample }: Omit<LegendEntry, 'label'>) {
  const color = /^[a-z][\w-]*$/.test(colour) ? `var(--${colour})` : colour;
  const corners = SHAPES[shape ?? 0].map(([x, y]) => `${3.4 * x},${3.4 * y}`).join(' ');
  return (
    <svg className="swatch" viewBox="-10 -6 20 12" style={{ color }} aria-hidden>
      {!sample && (
        <path
          d="M-10 0h20"
          stroke="currentColor"
          strokeWidth={2}
          strokeDasharray={dash?.join(' ')}
        />
      )}
      {sample === 'patch' && (
        <rect x={-6} y={-6} width={12} height={12} rx={2} fill="currentColor" />
      )}
      {(shape !== undefined || sample === 'marker') && (
        <polygon points={corners} fill="currentColor" />
      )}
    </svg>
  );
}
