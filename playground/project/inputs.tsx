import { useState } from "preact/hooks";
import { Icon } from "../controls/icon.tsx";
import type { Settings } from "./project.ts";

import type { Saving } from "./work.ts";

const SAVING: Record<Saving, string> = {
  untouched: "",
  saving: "Saving…",
  saved: "Saved",
  failed: "Not saved: the browser refused",
};

const FIELDS = [
  { name: "flags", label: "Compiler flags", hint: "-Wall -std=f2018", isLong: false },
  { name: "args", label: "Arguments", hint: '100 "two words"', isLong: false },
  { name: "target", label: "Target", hint: "if there are several", isLong: false },
  { name: "stdin", label: "Standard input", hint: "what the program reads", isLong: true },
  { name: "more", label: "More fields", hint: '{"repeat": 5, "outputs": ["*.csv"]}', isLong: true },
] as const;

interface Props {
  settings: Settings;
  saving: Saving;
  onChange(change: Partial<Settings>): void;
}

export function Inputs({ settings, saving, onChange }: Props) {
  const [isOpen, setOpen] = useState(settings.stdin !== "" || settings.more.includes('"cases"'));
  return (
    <div class="inputs">
      <p class={saving === "failed" ? "saving bad" : "saving"} role={saving === "failed" ? "alert" : undefined}>
        {SAVING[saving]}
      </p>
      <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>
          <Icon name="chevron" />
          Input and flags
          {FIELDS.filter(({ name }) => settings[name] !== "").map(({ name }) => (
            <span key={name} class="tag">
              {name}
            </span>
          ))}
          {settings.coverage && <span class="tag">coverage</span>}
        </summary>
        <div class="fields">
          {FIELDS.map(({ name, label, hint, isLong }) => {
            const field = {
              id: `field-${name}`,
              value: settings[name],
              placeholder: hint,
              spellcheck: false,
              autocapitalize: "off" as const,
              onInput: (event: { currentTarget: { value: string } }) => onChange({ [name]: event.currentTarget.value }),
            };
            return (
              <div key={name} class={isLong ? "long" : undefined}>
                <label for={field.id}>{label}</label>
                {isLong ? <textarea {...field} rows={4} /> : <input type="text" {...field} />}
              </div>
            );
          })}
          <label class="switch">
            <input
              type="checkbox"
              checked={settings.coverage ?? false}
              onChange={({ currentTarget }) => onChange({ coverage: currentTarget.checked })}
            />
            Measure coverage
          </label>
        </div>
      </details>
    </div>
  );
}
