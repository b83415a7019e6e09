import { useId, useState } from 'react';
import { FormulaError } from '../../engine/formula/error.ts';

interface Props {
  label: string;
  value: string;
  /** Throws a `FormulaError` for text that is no formula. */
  read(text: string): unknown;
  onChange(text: string): unknown;
}

/** How much of the text shows on each side of an error. */
const CONTEXT = 18;

/** Passes on every formula as it is typed. Text that is none stays in the field, with its fault marked. */
export function FormulaField({ label, value, read, onChange }: Props) {
  const [refused, setRefused] = useState<{ text: string; error: FormulaError; over: string }>();
  const errorId = useId();
  const shown = refused?.over === value ? refused : undefined;

  function change(text: string) {
    try {
      read(text);
      setRefused(undefined);
      onChange(text);
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      setRefused({ text, error, over: value });
    }
  }

  return (
    <div className="formula-field">
      <textarea
        aria-label={label}
        aria-invalid={shown !== undefined}
        aria-describedby={shown && errorId}
        rows={2}
        autoCapitalize="off"
        spellCheck={false}
        value={shown?.text ?? value}
        onChange={({ target }) => change(target.value)}
      />
      {shown && <Fault id={errorId} text={shown.text} error={shown.error} />}
    </div>
  );
}

function Fault({
  id,
  text,
  error: { start, end, message },
}: {
  id: string;
  text: string;
  error: FormulaError;
}) {
  const stop = Math.min(end, start + 2 * CONTEXT);
  return (
    <div id={id} role="alert" className="formula-error">
      <code>
        {start > CONTEXT && '…'}
        {text.slice(Math.max(start - CONTEXT, 0), start)}
        <mark>{text.slice(start, stop) || ' '}</mark>
        {text.slice(stop, stop + CONTEXT)}
        {stop + CONTEXT < text.length && '…'}
      </code>
      {message}
    </div>
  );
}
