import { SCENE_OPTIONS } from '../../scene/scene.ts';
import { isFollowed, showsFlow } from '../../scene/problems.ts';
import { editScene, useScene } from '../../state/scene.ts';
import { NumberField } from '../controls/NumberField.tsx';
import { Row } from '../controls/Row.tsx';
import { Select } from '../controls/Select.tsx';

const UNITS = { duration: 'time t', steps: 'steps' };

/** How long the runs last, and how near counts as arrived. */
export function LengthControls() {
  const steps = useScene(({ scene }) => scene.steps);
  const duration = useScene(({ scene }) => scene.duration);
  const target = useScene(({ scene }) => scene.target);
  const hasFlow = useScene(({ scene }) => showsFlow(scene));

  const unused = useScene(
    ({ scene }) =>
      scene.runs.length > 0 && !isFollowed(scene, 'steps') && !isFollowed(scene, 'duration'),
  );

  const field = (key: 'steps' | 'duration' | 'target', value: number) => (
    <NumberField
      label={SCENE_OPTIONS[key].label}
      option={SCENE_OPTIONS[key]}
      value={value}
      onChange={(next) =>
        editScene((draft) => {
          draft[key] = next;
          if (key !== 'target')
            Object.assign(draft.view.lab, { span: undefined, playhead: undefined });
        })
      }
    />
  );

  function countIn(unit: keyof typeof UNITS) {
    editScene((draft) => {
      draft.steps =
        unit === 'steps' ? Math.round(draft.duration / Math.sqrt(draft.stepSize)) : undefined;
    });
  }

  return (
    <section>
      <Row label="Run for">
        <Select
          label="Unit of length"
          value={steps === undefined ? 'duration' : 'steps'}
          choices={UNITS}
          onChange={countIn}
        />
        {steps === undefined ? field('duration', duration) : field('steps', steps)}
      </Row>
      {steps !== undefined && hasFlow && (
        <Row label="Flows, for time t">{field('duration', duration)}</Row>
      )}
      {unused && <p className="aside">Each run on show sets its own length, in its options.</p>}
      <Row label="Tolerance">{field('target', target)}</Row>
    </section>
  );
}
