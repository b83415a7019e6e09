import { useAppearance } from '../../state/appearance.ts';
import { pause, play, stepBy, usePlayback } from '../../state/playback.ts';
import { currentScene, redo, setDragging, undo } from '../../state/scene.ts';

function onKey(event: KeyboardEvent): void {
  const target = event.target as Element;
  if (event.defaultPrevented || target.closest('dialog, textarea, input[type=text]')) return;
  const key = event.key.toLowerCase();
  if (event.ctrlKey || event.metaKey) {
    if (key !== 'z' && key !== 'y') return;
    event.preventDefault();
    return key === 'y' || event.shiftKey ? redo() : undo();
  }
  if (key === 'escape') return useAppearance.setState({ enlarged: undefined });
  if (currentScene().view.name !== 'lab' || target.closest('select')) return;
  if (key === ',' || key === '.') stepBy(key === '.' ? 1 : -1);
  if (key === ' ' && !target.closest('button, a, summary, input[type=checkbox]')) {
    event.preventDefault();
    (usePlayback.getState().playing ? pause : play)();
  }
}

export function listenToPage(): void {
  addEventListener('keydown', onKey);
  // A drag ends wherever the hand lets go.
  for (const type of ['pointerup', 'pointercancel', 'touchend', 'blur']) {
    addEventListener(
      type,
      (event) => (type !== 'blur' || event.target === window) && setDragging(false),
      true,
    );
  }
}
