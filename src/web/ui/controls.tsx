import type { InputHTMLAttributes, VNode } from "preact";
import { useId, useLayoutEffect, useState } from "preact/hooks";

interface Control<Value> {
  label: string;
  value: Value;
  onChange(value: Value): void;
  name?: string;
}

export interface Choice<Value> {
  value: Value;
  text: string;
  disabled?: boolean;
}

export function plainChoices<Value>(values: readonly Value[]): Choice<Value>[] {
  return values.map((value) => ({ value, text: String(value) }));
}

export function Select<Value>(props: Control<Value> & { choices: Choice<Value>[] }): VNode {
  const { label, name, value, onChange } = props;
  const id = useId();
  const listed = props.choices.some((choice) => choice.value === value);
  const choices = listed ? props.choices : [...props.choices, { value, text: String(value) }];
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} name={name} onChange={(event) => onChange(choices[event.currentTarget.selectedIndex].value)}>
        {choices.map((choice) => (
          <option selected={choice.value === value} disabled={choice.disabled}>
            {choice.text}
          </option>
        ))}
      </select>
    </div>
  );
}

interface TextProps extends Control<string>, Pick<InputHTMLAttributes, "placeholder" | "min" | "max"> {
  type?: "text" | "number" | "date";
  /** More than one makes it a text area, in which Enter starts a line. */
  rows?: number;
  hint?: string;
}

/** Reports its text on Enter or on leaving, not half-typed. */
export function TextField({ label, value, onChange, rows, hint, type = "text", ...rest }: TextProps): VNode {
  const id = useId();
  // The page redraws during a solve, which must not undo what is being typed.
  const [draft, setDraft] = useState(value);
  useLayoutEffect(() => setDraft(value), [value]);
  type Edit = { currentTarget: { value: string } };
  const shared = {
    ...rest,
    id,
    value: draft,
    spellcheck: false,
    autocomplete: "off",
    autocapitalize: "off" as const,
    "aria-describedby": hint && `${id}-hint`,
    onInput: (event: Edit): void => setDraft(event.currentTarget.value),
    onChange: (event: Edit): void => onChange(event.currentTarget.value),
    onBlur: (): void => setDraft(value),
  };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {rows ? <textarea {...shared} rows={rows} /> : <input {...shared} type={type as "text"} />}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface SliderProps extends Control<number> {
  min: number;
  max: number;
  step: number;
  /** The value as it is shown and spoken. */
  text: string;
}

export function Slider({ label, text, onChange, ...range }: SliderProps): VNode {
  const id = useId();
  return (
    <div class="field slider">
      <label for={id}>{label}</label>
      <span aria-hidden="true">{text}</span>
      <input
        id={id}
        type="range"
        min={range.min}
        max={range.max}
        step={range.step}
        value={range.value}
        aria-valuetext={text}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
      />
    </div>
  );
}

export function Checkbox({ label, value, onChange }: Control<boolean>): VNode {
  return (
    <label class="checkbox">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}
