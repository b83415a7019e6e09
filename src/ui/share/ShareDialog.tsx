import { useState } from 'react';
import { sceneFragment } from '../../scene/link.ts';
import { addressWith, currentFragment } from '../../state/address.ts';
import { addToOwnTour } from '../../state/own-tour.ts';
import { sceneToKeep, useScene } from '../../state/scene.ts';
import { Checkbox } from '../controls/Checkbox.tsx';
import { Dialog } from '../controls/Dialog.tsx';
import { copyText } from '../files/copy-text.ts';
import { OpenButton } from '../files/OpenButton.tsx';
import { saveJson } from '../files/save-json.ts';
import { LAB_PARTS } from '../lab/LabView.tsx';
import { EMBED_CONTROLS } from './embed-parts.ts';

export default function ShareDialog({ onClose }: { onClose(): void }) {
  useScene(({ scene }) => scene);
  const [parts, setParts] = useState(['trajectories', 'damping', 'timeline', 'stepSize']);
  const link = addressWith(currentFragment());
  const scene = sceneToKeep();
  const plots =
    scene.view.name === 'lab' ? Object.entries(LAB_PARTS).map(([id, { name }]) => [id, name]) : [];
  const offered = [...plots, ...Object.entries(EMBED_CONTROLS)];
  const chosen = offered.map(([id]) => id).filter((id) => parts.includes(id));

  const frame = Object.assign(document.createElement('iframe'), {
    title: 'Whiplash Lab',
    width: '100%',
    height: '560',
    allowFullscreen: true,
  });
  frame.setAttribute('src', addressWith(`${sceneFragment(scene)}&embed=${chosen.join(',')}`));
  const snippet = frame.outerHTML;

  return (
    <Dialog title="Share" onClose={onClose}>
      <section>
        <h3>Link</h3>
        <div className="row">
          <input
            type="text"
            aria-label="Link"
            readOnly
            value={link}
            style={{ flex: 1 }}
            onFocus={({ target }) => target.select()}
          />
          <button className="primary" onClick={() => void copyText(() => link, 'The link')}>
            Copy link
          </button>
        </div>
        <p className="muted">
          The link holds the whole scene and view. Nothing is sent to a server.
        </p>
      </section>
      <section>
        <h3>Files and tours</h3>
        <div className="toolbar">
          <button onClick={() => saveJson('scene.json', scene)}>Save scene</button>
          <OpenButton onOpen={onClose} />
          <button
            onClick={() => (
              addToOwnTour([{ title: scene.title ?? '', note: '', scene }]),
              onClose()
            )}
          >
            Add to your tour
          </button>
        </div>
        <p className="muted">You can also drop a scene or a tour on the page.</p>
      </section>
      <section>
        <h3>Embed in a course page</h3>
        <div className="toolbar">
          {offered.map(([id, name]) => (
            <Checkbox
              key={id}
              label={name}
              checked={parts.includes(id)}
              onChange={(on) => setParts(on ? [...parts, id] : parts.filter((part) => part !== id))}
            />
          ))}
        </div>
        <textarea
          className="code"
          aria-label="Embed snippet"
          readOnly
          rows={3}
          value={snippet}
          onFocus={({ target }) => target.select()}
        />
        <div className="toolbar">
          <button onClick={() => void copyText(() => snippet, 'The snippet')}>Copy snippet</button>
        </div>
      </section>
    </Dialog>
  );
}
