import type { ReactNode } from 'react';

/** Words on the left, and the controls that they name on the right. */
export function Row({ label, children }: { label: string; children: ReactNode }) {
  return (
    <div className="row">
      <span className="row-label">{label}</span>
      {children}
    </div>
  );
}
