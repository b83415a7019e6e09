import katex from 'katex';
import 'katex/dist/katex.min.css';
import { memo, useLayoutEffect, useRef } from 'react';

/** Typeset LaTeX. */
export const Maths = memo(function Maths({ latex }: { latex: string }) {
  const element = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    if (element.current)
      katex.render(latex, element.current, { throwOnError: false, strict: false });
  }, [latex]);
  return <span ref={element} className="maths" />;
});
