import { notify, reportError } from '../../state/notices.ts';

/** Where the clipboard is refused, as on a plain http host, the text is offered to copy by hand. */
export async function copyText(make: () => string, what: string): Promise<void> {
  let text;
  try {
    text = make();
    await navigator.clipboard.writeText(text);
    notify({ kind: 'info', text: `${what} is copied.` });
  } catch (error) {
    if (text === undefined) reportError(error);
    else prompt(`${what}, to copy:`, text);
  }
}
