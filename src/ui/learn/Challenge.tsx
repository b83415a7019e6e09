import { useState } from 'react';
import type { Attempt } from '../../lessons/judge.ts';
import { runNames } from '../../scene/problems.ts';
import type { Challenge as Question } from '../../scene/tour.ts';
import { currentScene, openScene } from '../../state/scene.ts';
import { useJob } from '../useJob.ts';

const OUTCOMES = ['It converges', 'It neither arrives nor blows up', 'It diverges'];

/** Predict and then try, or try and then check. */
export function Challenge({ challenge }: { challenge: Question }) {
  const { question, check, then } = challenge;
  const [attempt, setAttempt] = useState<Attempt>();
  const { result, busy, error } = useJob('learn/judge', attempt);

  return (
    <div className="challenge" role="group" aria-label="Question">
      <strong>{question}</strong>
      {then ? (
        (check === 'winner' ? runNames(then.runs) : OUTCOMES).map((words, choice) => (
          <button
            key={choice}
            aria-pressed={attempt?.choice === choice}
            onClick={() => (openScene(then), setAttempt({ challenge, scene: then, choice }))}
          >
            {words}
          </button>
        ))
      ) : (
        <button onClick={() => setAttempt({ challenge, scene: currentScene() })}>
          Check my answer
        </button>
      )}
      <span
        role="status"
        aria-busy={busy}
        className={busy ? 'muted' : result?.right ? 'good' : 'trouble'}
      >
        {busy
          ? 'Running it…'
          : (error ??
            (result &&
              `${result.right ? '✓ Right.' : then ? '✗ No.' : '✗ Not yet.'} ${result.reason}`))}
      </span>
    </div>
  );
}
