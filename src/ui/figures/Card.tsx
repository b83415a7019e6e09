import { type ReactNode, useEffect } from 'react';
import { useAppearance } from '../../state/appearance.ts';
import { IconButton } from '../controls/IconButton.tsx';

export interface CardProps {
  /** Its title and accessible name. No two on screen share one. */
  name: string;
  className?: string;
  /** Small controls beside the title. */
  controls?: ReactNode;
  busy?: boolean;
  children?: ReactNode;
}

/** The frame of every figure: a title, its controls, and a button that enlarges it. */
export function Card({ name, className = '', controls, busy, children }: CardProps) {
  const enlarged = useAppearance((state) => state.enlarged === name);
  useEffect(() => {
    if (!enlarged) return;
    // The view may go while the figure is enlarged.
    return () =>
      void (
        useAppearance.getState().enlarged === name &&
        useAppearance.setState({ enlarged: undefined })
      );
  }, [enlarged, name]);

  return (
    <figure
      aria-label={name}
      aria-busy={busy}
      className={`card figure ${enlarged ? 'enlarged' : ''} ${className}`}
    >
      <div className="figure-title">
        <h2>{name}</h2>
        {controls}
        <IconButton
          icon={enlarged ? 'shrink' : 'enlarge'}
          label={enlarged ? 'Restore size' : 'Enlarge'}
          onClick={() => useAppearance.setState({ enlarged: enlarged ? undefined : name })}
        />
      </div>
      {children}
    </figure>
  );
}
