import { FIGURES, tourOf } from '../../lessons/gallery/index.ts';
import { FIELD } from '../../lessons/field-names.ts';
import type { GalleryFigure } from '../../lessons/gallery/figure.ts';
import { PAPERS } from '../../lessons/papers.ts';
import { showTour } from '../../state/tour.ts';
import { useMemo } from 'react';
import { useJob } from '../useJob.ts';
import { Thumbnail } from './Thumbnail.tsx';

export function Gallery() {
  return (
    <>
      <p className="lead">
        Every computed figure of the three papers, worked out afresh. Open one, and change anything
        in it.
      </p>
      {([2021, 2023, 2019] as const).map((year) => (
        <section key={year} aria-label={PAPERS[year]}>
          <h2 className="paper">{PAPERS[year]}</h2>
          <ul className="tiles">
            {FIGURES.filter(({ paper }) => paper === year).map((figure) => (
              <Tile key={figure.number} figure={figure} />
            ))}
          </ul>
        </section>
      ))}
    </>
  );
}

function Tile({ figure }: { figure: GalleryFigure }) {
  const tour = useMemo(() => tourOf(figure), [figure]);
  const [{ note, scene }] = tour.steps;
  const { result, busy } = useJob('learn/fillFields', { note, scene });
  return (
    <li className="card tile" aria-busy={busy}>
      <Thumbnail scene={scene} sketch={figure.sketch} />
      <h3>
        <button onClick={() => showTour(tour)}>
          Figure {figure.number}. {figure.title}
        </button>
      </h3>
      <p>{result ?? note.replace(FIELD, '…')}</p>
      {tour.steps.length > 1 && <p className="muted">{tour.steps.length} panels</p>}
    </li>
  );
}
