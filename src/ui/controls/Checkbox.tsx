interface Props {
  label: string;
  checked: boolean;
  onChange(checked: boolean): unknown;
}

export function Checkbox({ label, checked, onChange }: Props) {
  return (
    <label className="checkbox">
      <input
        type="checkbox"
        checked={checked}
        onChange={({ target }) => onChange(target.checked)}
      />
      {label}
    </label>
  );
}
