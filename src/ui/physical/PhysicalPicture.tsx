import type { ReactNode } from 'react';
import { Card } from '../figures/Card.tsx';

export default function PhysicalPicture({ controls }: { controls: ReactNode }) {
  return <Card name="Mass and spring" className="stage" controls={controls} />;
}
