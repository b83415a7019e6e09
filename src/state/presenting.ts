import { useAppearance } from './appearance.ts';

export function setPresenting(presenting: boolean): void {
  useAppearance.setState({ presenting });
  // Where full screen is refused, as in a frame or on a phone, the large type still applies.
  if (presenting) document.documentElement.requestFullscreen?.().catch(() => undefined);
  else if (document.fullscreenElement) void document.exitFullscreen();
}

document.addEventListener('fullscreenchange', () => {
  if (!document.fullscreenElement) useAppearance.setState({ presenting: false });
});
