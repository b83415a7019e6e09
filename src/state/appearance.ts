import { create } from 'zustand';
import { readStored, store } from './storage.ts';

const systemDark = matchMedia('(prefers-color-scheme: dark)');

function preferredDark(): boolean {
  const chosen = readStored('theme');
  return chosen ? chosen === 'dark' : systemDark.matches;
}

interface Appearance {
  dark: boolean;
  /** Large type and thick lines, for a hall. */
  presenting: boolean;
  /** Whether a presentation shows the header and the sidebar. */
  sidebarInHall: boolean;
}

export const useAppearance = create<Appearance>(() => ({
  dark: preferredDark(),
  presenting: false,
  sidebarInHall: false,
}));

function applyToPage({ dark, presenting }: Appearance): void {
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  document.documentElement.toggleAttribute('data-presenting', presenting);
}

// First among the subscribers, so that plots read the new tokens when they redraw.
useAppearance.subscribe(applyToPage);
applyToPage(useAppearance.getState());
systemDark.addEventListener('change', () => useAppearance.setState({ dark: preferredDark() }));

export function toggleTheme(): void {
  const dark = !useAppearance.getState().dark;
  store('theme', dark ? 'dark' : 'light');
  useAppearance.setState({ dark });
}

export function prefersStillness(): boolean {
  return matchMedia('(prefers-reduced-motion: reduce)').matches;
}
