import { useEffect, useMemo, useState } from 'react';
import { background } from '../state/workers.ts';
import { LatestJob } from '../worker/latest-job.ts';
import type { InputOf, JobName, PartialOf, ResultOf } from '../worker/protocol.ts';

export interface JobState<Name> {
  /** The newest result, and its input. It stays while a newer one is worked out. */
  result?: ResultOf<Name>;
  input?: InputOf<Name>;
  /** The newest partial result of the job that is running. */
  partial?: PartialOf<Name>;
  /** Whether the present input is still unanswered. */
  busy: boolean;
  error?: string;
}

/** Runs a job in a worker whenever its input changes in value. No input, no job. */
export function useJob<Name extends JobName>(
  name: Name,
  input: InputOf<Name> | undefined,
): JobState<Name> {
  const key = JSON.stringify(input) as string | undefined;
  const [state, setState] = useState<Omit<JobState<Name>, 'busy'> & { answered?: string }>({});
  const job = useMemo(
    () =>
      new LatestJob(background, name, {
        onPartial: (partial) => setState((before) => ({ ...before, partial })),
        onResult: (result, input) => setState({ result, input, answered: JSON.stringify(input) }),
        onError: (error, input) => setState({ error, answered: JSON.stringify(input) }),
      }),
    [name],
  );

  useEffect(() => {
    if (key === undefined) job.cancel();
    else job.request(JSON.parse(key) as InputOf<Name>);
  }, [job, key]);
  useEffect(() => () => job.cancel(), [job]);

  return key === undefined ? { busy: false } : { ...state, busy: state.answered !== key };
}
