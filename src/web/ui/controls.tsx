import type { ComponentChildren, RefObject, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { InputError } from "../../common/errors.js";
import { Fault } from "./notice.js";

interface Labelled {
  label: string;
  name?: string;
  hint?: ComponentChildren;
  /** What is wrong with the value. It stands beside the field. */
  fault?: ComponentChildren;
}

interface Control<Value> extends Labelled {
  value: Value;
  onChange(value: Value): void;
}

interface Wiring {
  id: string;
  name?: string;
  "aria-invalid": boolean;
  "aria-describedby": string;
}

function Field({ label, name, hint, fault, draw }: Labelled & { draw(wiring: Wiring): VNode }): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {draw({ id, name, "aria-invalid": Boolean(fault), "aria-describedby": `${id}-about` })}
      <div id={`${id}-about`} class="about">
        {fault && <Fault>{fault}</Fault>}
        {hint && <small>{hint}</small>}
      </div>
    </div>
  );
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
  const { value, onChange } = props;
  const listed = props.choices.some((choice) => choice.value === value);
  const choices = listed ? props.choices : [...props.choices, { value, text: String(value) }];
  const draw = (wiring: Wiring): VNode => (
    <select
      {...wiring}
      value={choices.findIndex((choice) => choice.value === value)}
      onChange={(event) => onChange(choices[event.currentTarget.selectedIndex].value)}
    >
      {choices.map((choice, index) => (
        <option value={index} disabled={choice.disabled}>
          {choice.text}
        </option>
      ))}
    </select>
  );
  return <Field {...props} draw={draw} />;
}

interface TextProps extends Control<string> {
  type?: "text" | "date";
  placeholder?: string;
  inputMode?: "numeric";
  /** More than one makes it a text area, in which Enter starts a line. */
  rows?: number;
  /** Also reports at each pause in typing, for text that would be a loss. */
  live?: boolean;
}

const PAUSE_MILLISECONDS = 800;

type TextElement = HTMLInputElement & HTMLTextAreaElement;

/** A browser moves the caret to the end of a new text, so keys that were meant to replace the old would add to it. */
function useLastingSelection(value: string): RefObject<TextElement | null> {
  const ref = useRef<TextElement>(null);
  const field = ref.current;
  const isSelected =
    field &&
    field === document.activeElement &&
    field.selectionStart === 0 &&
    field.selectionEnd === field.value.length;
  useLayoutEffect(() => {
    if (isSelected) field.select();
  }, [value]);
  return ref;
}

/** Reports its text on Enter or on leaving. If `onChange` throws an InputError, the text stays, with that message. */
export function TextField(props: TextProps): VNode {
  const { value, rows, live, type = "text", placeholder, inputMode } = props;
  // A result may arrive at any time, even with a new value for this field. That must not undo what is being typed.
  const [draft, setDraft] = useState<{ text: string; refusal?: string }>();
  useLayoutEffect(() => setDraft((typed) => (typed?.refusal ? undefined : typed)), [value]);
  const pause = useRef<ReturnType<typeof setTimeout>>(undefined);
  useLayoutEffect(() => () => clearTimeout(pause.current), []);
  const latest = useRef(props);
  latest.current = props;
  const report = (text: string): void => {
    clearTimeout(pause.current);
    try {
      if (text !== latest.current.value) latest.current.onChange(text);
      setDraft(undefined);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      setDraft({ text, refusal: error.message });
    }
  };
  type Edit = { currentTarget: { value: string } };
  const shared = {
    ref: useLastingSelection(value),
    placeholder,
    inputMode,
    value: draft?.text ?? value,
    spellcheck: false,
    autocomplete: "off",
    autocapitalize: "off" as const,
    onInput({ currentTarget: { value: text } }: Edit): void {
      setDraft({ ...draft, text });
      clearTimeout(pause.current);
      if (live) pause.current = setTimeout(() => report(text), PAUSE_MILLISECONDS);
    },
    onChange: (event: Edit): void => report(event.currentTarget.value),
    onBlur: (): void => setDraft((typed) => (typed?.refusal ? typed : undefined)),
  };
  const refusal = draft?.refusal && (
    <>
      {draft.refusal}{" "}
      <button type="button" class="small" onClick={() => setDraft(undefined)}>
        {value && !rows ? `Keep ${value}` : "Undo the typing"}
      </button>
    </>
  );
  const draw = (wiring: Wiring): VNode =>
    rows ? <textarea {...wiring} {...shared} rows={rows} /> : <input {...wiring} {...shared} type={type as "text"} />;
  return <Field {...props} fault={refusal || props.fault} draw={draw} />;
}

interface SliderProps extends Control<number> {
  min: number;
  max: number;
  step: number;
  /** The value as it is shown and spoken. */
  text: string;
}

/** Its range stretches to hold a value that came from a file. */
export function Slider({ label, text, onChange, value, min, max, step }: SliderProps): VNode {
  const id = useId();
  return (
    <div class="field slider">
      <label for={id}>{label}</label>
      <span aria-hidden="true">{text}</span>
      <input
        id={id}
        type="range"
        min={Math.min(min, value)}
        max={Math.max(max, value)}
        step={step}
        value={value}
        aria-valuetext={text}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
      />
    </div>
  );
}

export function Checkbox({ label, name, value, onChange }: Control<boolean>): VNode {
  return (
    <label class="checkbox">
      <input type="checkbox" name={name} checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

interface ButtonProps {
  onClick(): unknown;
  class?: "primary" | "small" | "link";
  disabled?: boolean;
  /** What it is called out of its context, where several have the same text. */
  label?: string;
  children: ComponentChildren;
}

export function Button({ label, ...rest }: ButtonProps): VNode {
  return <button type="button" aria-label={label} {...rest} />;
}

interface FileButtonProps extends Omit<ButtonProps, "onClick"> {
  multiple?: boolean;
  onPick(files: File[]): unknown;
}

export function FileButton({ multiple, onPick, ...rest }: FileButtonProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  const take = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    if (currentTarget.files?.length) onPick([...currentTarget.files]);
    // So that choosing the same file again, once edited, reads it again.
    currentTarget.value = "";
  };
  return (
    <>
      <Button {...rest} onClick={() => input.current?.click()} />
      <input ref={input} type="file" multiple={multiple} hidden onChange={take} />
    </>
  );
}
