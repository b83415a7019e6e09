import { VIEW_NAMES, type ViewName } from '../../scene/view.ts';
import { toggleTheme, useAppearance } from '../../state/appearance.ts';
import { editScene, redo, undo, useScene } from '../../state/scene.ts';
import { IconButton } from '../controls/IconButton.tsx';

export function Header() {
  const view = useScene(({ scene }) => scene.view.name);
  const canUndo = useScene(({ past }) => past.length > 0);
  const canRedo = useScene(({ future }) => future.length > 0);
  const dark = useAppearance((state) => state.dark);

  return (
    <header className="header">
      <h1>
        <img src="icon.svg" alt="" />
        Whiplash Lab
      </h1>
      <nav aria-label="Views">
        {Object.entries(VIEW_NAMES).map(([name, words]) => (
          <button
            key={name}
            aria-current={name === view ? 'page' : undefined}
            onClick={() => editScene((draft) => (draft.view.name = name as ViewName))}
          >
            {words}
          </button>
        ))}
      </nav>
      <div className="actions">
        <IconButton icon="undo" label="Undo" disabled={!canUndo} onClick={undo} />
        <IconButton icon="redo" label="Redo" disabled={!canRedo} onClick={redo} />
        <IconButton
          icon="theme"
          label={dark ? 'Light theme' : 'Dark theme'}
          onClick={toggleTheme}
        />
      </div>
    </header>
  );
}
