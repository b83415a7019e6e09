import { lazy } from 'react';
import { useEmbed } from '../../state/address.ts';
import { useAppearance } from '../../state/appearance.ts';
import { useScene } from '../../state/scene.ts';
import { useTour } from '../../state/tour.ts';
import { LabView } from '../lab/LabView.tsx';
import { Sidebar } from '../sidebar/Sidebar.tsx';
import { Boundary } from './Boundary.tsx';
import { Header } from './Header.tsx';
import { NoticeBar } from './NoticeBar.tsx';

const VIEWS = {
  lab: LabView,
  tune: lazy(() => import('../tune/TuneView.tsx')),
  analyse: lazy(() => import('../analyse/AnalyseView.tsx')),
  phase: lazy(() => import('../phase/PhaseView.tsx')),
  learn: lazy(() => import('../learn/LearnView.tsx')),
};
const TourBar = lazy(() => import('../learn/TourBar.tsx'));
const Embedded = lazy(() => import('../share/Embedded.tsx'));

export function App() {
  const name = useScene(({ scene }) => scene.view.name);
  const parts = useEmbed((state) => state.parts);
  const touring = useTour(({ tour }) => tour !== undefined);
  const { presenting, sidebarInHall } = useAppearance();
  const showsControls = !presenting || sidebarInHall;
  const View = VIEWS[name];
  const view = (
    <Boundary key={name}>
      <View />
    </Boundary>
  );

  if (parts) {
    return (
      <Boundary>
        <Embedded parts={parts} view={view} />
        <NoticeBar />
      </Boundary>
    );
  }
  return (
    <div className="app">
      {showsControls && <Header />}
      <Boundary>{showsControls && name !== 'learn' && <Sidebar />}</Boundary>
      <main>{view}</main>
      <Boundary>{(touring || presenting) && <TourBar />}</Boundary>
      <NoticeBar />
    </div>
  );
}
