import { CLAIMS } from '../../lessons/claims/index.ts';
import { PAPERS } from '../../lessons/papers.ts';
import { scene } from '../../lessons/scenes.ts';
import { readScene } from '../../scene/read-scene.ts';
import { openScene } from '../../state/scene.ts';
import { leaveTour } from '../../state/tour.ts';
import { useJob } from '../useJob.ts';

const LOOKS = {
  holds: ['good', '✓'],
  'holds in part': ['muted', '◐'],
  'does not hold': ['trouble', '✗'],
};

export function Claims() {
  const { result, partial, busy, error } = useJob('learn/checkClaims', null);
  const checked = result ?? partial ?? [];
  return (
    <>
      <p className="lead">
        What the papers say, beside what your browser has just measured. Each verdict comes from the
        same runs.
      </p>
      <table className="card claims" aria-label="Claims" aria-busy={busy}>
        <thead>
          <tr>
            <th scope="col">Claimed</th>
            <th scope="col">Verdict</th>
            <th scope="col">Measured</th>
            <th scope="col">Scene</th>
          </tr>
        </thead>
        <tbody>
          {CLAIMS.map((claim, index) => {
            const finding = checked.at(index);
            const [look, sign] = finding ? LOOKS[finding.verdict] : [];
            return (
              <tr key={claim.id}>
                <th scope="row">
                  {claim.claimed} <span className="muted">({claim.papers.join(', ')})</span>
                </th>
                <td className={look}>{finding && `${sign} ${finding.verdict}`}</td>
                <td>{finding?.measured ?? error ?? 'Measuring…'}</td>
                <td>
                  <button onClick={() => (leaveTour(), openScene(readScene(scene(claim.scene))))}>
                    Open
                  </button>
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      <ul className="muted">
        {Object.entries(PAPERS).map(([year, citation]) => (
          <li key={year}>{citation}</li>
        ))}
      </ul>
    </>
  );
}
