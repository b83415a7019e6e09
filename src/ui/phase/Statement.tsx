import type { ReactNode } from 'react';

interface Props {
  name: string;
  /** The assumption that fails, if one does. */
  unmet?: string;
  /** What the measurement says. Left out, it decides nothing. */
  holds?: boolean;
  children?: ReactNode;
}

/** One of the paper's statements, set against what was measured. */
export function Statement({ name, unmet, holds, children }: Props) {
  return (
    <p className="phase-statement" role="note" aria-label={name}>
      <strong>{name}.</strong> {unmet && <span className="unmet">Does not apply: {unmet}.</span>}
      {!unmet && holds !== undefined && (
        <span className={holds ? 'good' : 'trouble'}>{holds ? '✓ Holds.' : '✗ Fails.'}</span>
      )}{' '}
      {children}
    </p>
  );
}

/** Whether a ≤ b, but for a share of their size that measuring may lose. NaN proves nothing. */
export function atMost(a: number, b: number, slack = 1e-6): boolean {
  return !(a - b > slack * Math.max(Math.abs(a), Math.abs(b)));
}
