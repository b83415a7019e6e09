import type { CSSProperties, ReactNode } from 'react';
import type { Entrant } from '../../analysis/tune/entrants.ts';
import { Swatch } from '../controls/Swatch.tsx';
import { styleOf } from '../figures/run-style.ts';

interface Props {
  name: string;
  columns: string[];
  /** How many rows it will have, so that the charts do not jump as they come. */
  rows: number;
  busy: boolean;
  note: ReactNode;
  children: ReactNode;
}

export function ResultTable({ name, columns, rows, busy, note, children }: Props) {
  return (
    <div className="card">
      <div
        className="tune-table"
        role="region"
        aria-label={name}
        tabIndex={0}
        style={{ '--rows': rows } as CSSProperties}
      >
        <table aria-label={name} aria-busy={busy}>
          <thead>
            <tr>
              {columns.map((column) => (
                <th key={column} scope="col">
                  {column}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>{children}</tbody>
        </table>
      </div>
      <p className="figure-note">{note}</p>
    </div>
  );
}

export function RunHeading({ name, run }: Entrant) {
  return (
    <th scope="row">
      <Swatch {...styleOf(run)} /> {name}
    </th>
  );
}
