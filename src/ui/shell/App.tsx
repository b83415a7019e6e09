import { lazy, Suspense } from 'react';
import { useScene } from '../../state/scene.ts';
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

export function App() {
  const name = useScene(({ scene }) => scene.view.name);
  const View = VIEWS[name];
  return (
    <div className="app">
      <Header />
      {name !== 'learn' && (
        <Boundary>
          <Sidebar />
        </Boundary>
      )}
      <main>
        <Boundary key={name}>
          <Suspense>
            <View />
          </Suspense>
        </Boundary>
      </main>
      <NoticeBar />
    </div>
  );
}
