import { create } from 'zustand';

export interface Notice {
  text: string;
  /** An error stays until it is dismissed, or the next good edit makes it moot. */
  kind: 'error' | 'info';
  action?: { label: string; run(): void };
}

export const useNotice = create<{ notice?: Notice }>(() => ({}));

export function notify(notice: Notice | undefined): void {
  useNotice.setState({ notice });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function reportError(error: unknown): void {
  notify({ text: messageOf(error), kind: 'error' });
}
