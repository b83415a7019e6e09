import { FIELD } from '../../lessons/field-names.ts';
import { tourFragment } from '../../scene/link.ts';
import type { TourStep } from '../../scene/tour.ts';
import { VIEW_NAMES } from '../../scene/view.ts';
import { addressWith } from '../../state/address.ts';
import { notify } from '../../state/notices.ts';
import { addToOwnTour, editOwnTour, useOwnTour } from '../../state/own-tour.ts';
import { setPresenting } from '../../state/presenting.ts';
import { sceneToKeep } from '../../state/scene.ts';
import { showTour, useTour } from '../../state/tour.ts';
import { IconButton } from '../controls/IconButton.tsx';
import { copyText } from '../files/copy-text.ts';
import { OpenButton } from '../files/OpenButton.tsx';
import { saveJson } from '../files/save-json.ts';
import { Thumbnail } from './Thumbnail.tsx';

const currentSteps = () => useOwnTour.getState().tour.steps;

export function TourEditor() {
  const { tour, stored } = useOwnTour();
  const shown = useTour((state) => state.tour);
  const empty = tour.steps.length === 0;

  return (
    <>
      <p className="lead">
        Your own sequence of scenes, with notes. Set up a scene in any view, and add it here or
        under Share. A note can hold a measured number: {'{stays 1}'} becomes the step from which
        run 1 stays within tolerance.
      </p>
      {!stored && (
        <p role="alert" className="trouble">
          This browser’s storage is blocked or full. Save the tour as a file before you leave.
        </p>
      )}
      <div className="toolbar tour-actions">
        <input
          type="text"
          aria-label="Tour title"
          value={tour.title}
          onChange={({ target }) => editOwnTour({ title: target.value })}
        />
        <button
          className="primary"
          onClick={() => addToOwnTour([{ title: '', note: '', scene: sceneToKeep() }])}
        >
          Add the current scene
        </button>
        <button disabled={empty} onClick={() => (showTour(tour), setPresenting(true))}>
          Present
        </button>
        <button
          disabled={empty}
          onClick={() => void copyText(() => addressWith(tourFragment(tour)), 'The tour’s link')}
        >
          Copy link
        </button>
        <button disabled={empty} onClick={() => saveJson('tour.json', tour)}>
          Save file
        </button>
        <OpenButton />
        {shown && shown.steps !== tour.steps && (
          <button onClick={() => addToOwnTour(shown.steps)}>Add the open tour’s steps</button>
        )}
      </div>
      <ol className="tour-steps">
        {tour.steps.map((step, index) => (
          <StepEditor key={index} step={step} index={index} count={tour.steps.length} />
        ))}
      </ol>
    </>
  );
}

function StepEditor({ step, index, count }: { step: TourStep; index: number; count: number }) {
  const name = `step ${index + 1}`;
  const unfilled = step.note.replace(FIELD, (field, _, run) =>
    step.scene.runs[Number(run) - 1] ? '' : field,
  );
  const stray = /\{[a-z]{3,} ?\d*\}/i.exec(unfilled)?.[0];
  const change = (part: Partial<TourStep>) =>
    editOwnTour({ steps: currentSteps().with(index, { ...step, ...part }) });
  const swapWith = (other: number) =>
    editOwnTour({ steps: currentSteps().with(index, currentSteps()[other]).with(other, step) });

  /** Makes a change that loses something, and offers to take it back. */
  function revocably(text: string, act: () => void) {
    const steps = currentSteps();
    act();
    notify({
      kind: 'offer',
      text,
      action: { label: 'Take back', run: () => editOwnTour({ steps }) },
    });
  }

  return (
    <li className="card">
      <Thumbnail scene={step.scene} sketch="paths" />
      <div className="row">
        <input
          type="text"
          aria-label={`Title of ${name}`}
          placeholder={`Step ${index + 1}`}
          value={step.title}
          onChange={({ target }) => change({ title: target.value })}
        />
        <IconButton
          icon="up"
          label={`Move ${name} up`}
          disabled={index === 0}
          onClick={() => swapWith(index - 1)}
        />
        <IconButton
          icon="down"
          label={`Move ${name} down`}
          disabled={index === count - 1}
          onClick={() => swapWith(index + 1)}
        />
        <IconButton
          icon="close"
          label={`Remove ${name}`}
          onClick={() =>
            revocably(`Removed ${name}.`, () =>
              editOwnTour({ steps: currentSteps().toSpliced(index, 1) }),
            )
          }
        />
      </div>
      <textarea
        aria-label={`Note of ${name}`}
        placeholder="What to say"
        rows={2}
        value={step.note}
        onChange={({ target }) => change({ note: target.value })}
      />
      <div className="toolbar">
        {stray && <span className="trouble">{stray} names no measure of a run in this scene.</span>}
        <button className="link" onClick={() => showTour(useOwnTour.getState().tour, index)}>
          Open in {VIEW_NAMES[step.scene.view.name]}
        </button>
        <button
          className="link"
          onClick={() =>
            revocably(`Replaced the scene of ${name}.`, () => change({ scene: sceneToKeep() }))
          }
        >
          Replace with the current scene
        </button>
      </div>
    </li>
  );
}
