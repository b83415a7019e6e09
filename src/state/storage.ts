/** Browser storage may be blocked or full. The app then works on without it. */

export function readStored(key: string): string | undefined {
  try {
    return localStorage.getItem(`whiplash-lab/${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Returns whether it was stored. */
export function store(key: string, text: string): boolean {
  try {
    localStorage.setItem(`whiplash-lab/${key}`, text);
    return true;
  } catch {
    return false;
  }
}
