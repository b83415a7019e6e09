import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import { messageOf } from '../../state/notices.ts';

export interface Reporter<Picture> {
  signal: AbortSignal;
  /** Tells the share that is done, and gives the picture so far if there is one worth showing. */
  report(progress: number, picture?: Picture): void;
}

export type Work<Entry, Picture> = (
  entries: Entry[],
  reporter: Reporter<Picture>,
) => Promise<Picture>;

export interface WorkState<Picture> {
  /** It stays while a newer one is worked out. */
  picture?: Picture;
  busy: boolean;
  progress: number;
  /** Why the work ended early, if it did. */
  stopped?: string;
  cancel(): void;
  resume(): void;
}

/** How long work may hold up a newer input, so that a drag shows coarse pictures on its way. */
const GRACE_MS = 90;

/** The last finished picture of each kind of work, for coming back from the Lab. */
const kept = new WeakMap<object, { key: string; picture: unknown }>();

/** Does some work on the pool whenever its entries change in value. No entries, no work. */
export function useWork<Entry, Picture>(
  work: Work<Entry, Picture>,
  entries: Entry[],
): WorkState<Picture> {
  const key = JSON.stringify(entries);
  const [shown, show] = useState<{ key: string; picture: Picture }>();
  const [status, setStatus] = useState<{ key: string; progress: number; done?: boolean }>();
  const [halt, setHalt] = useState<{ key: string; reason: string }>();
  if (halt && halt.key !== key) setHalt(undefined);
  const stopped = halt?.key === key ? halt.reason : undefined;
  const idle = stopped !== undefined || entries.length === 0;

  const latest = useRef(entries);
  useLayoutEffect(() => void (latest.current = entries));
  const running = useRef<{ controller: AbortController; graceEnds: number }>(undefined);

  useEffect(() => {
    function finish(picture: Picture) {
      kept.set(work, { key, picture });
      show({ key, picture });
      setStatus({ key, progress: 1, done: true });
    }

    function start() {
      running.current?.controller.abort();
      const before = kept.get(work);
      if (before?.key === key) return finish(before.picture as Picture);
      const controller = new AbortController();
      const { signal } = controller;
      running.current = { controller, graceEnds: performance.now() + GRACE_MS };
      function report(progress: number, picture?: Picture) {
        setStatus({ key, progress });
        if (picture) show({ key, picture });
      }
      report(0);
      work(latest.current, { signal, report }).then(finish, (error: unknown) => {
        if (!signal.aborted) setHalt({ key, reason: messageOf(error) });
      });
    }

    if (idle) return running.current?.controller.abort();
    const wait = (running.current?.graceEnds ?? 0) - performance.now();
    if (wait <= 0) return start();
    const timer = setTimeout(start, wait);
    return () => clearTimeout(timer);
  }, [work, key, idle]);
  useEffect(() => () => running.current?.controller.abort(), []);

  const current = status?.key === key ? status : undefined;
  return {
    // With nothing newer on its way, an old picture would pass for the answer.
    picture: idle && shown?.key !== key ? undefined : shown?.picture,
    busy: !idle && !current?.done,
    progress: current?.progress ?? 0,
    stopped,
    cancel: () => setHalt({ key, reason: 'Cancelled.' }),
    resume: () => setHalt(undefined),
  };
}
