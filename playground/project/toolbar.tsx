import { Choice } from "../controls/choice.tsx";
import { Icon } from "../controls/icon.tsx";
import { RunButton } from "../controls/run-button.tsx";
import type { Compilers } from "../service/use-compilers.ts";
import type { Project, Settings } from "./project.ts";

const ACTIONS: [Settings["action"], string, string][] = [
  ["check", "Check", "Only report errors and warnings"],
  ["build", "Build", "Compile and link"],
  ["run", "Run", "Build and run the program"],
  ["test", "Test", "Build and run every test"],
];
const PROFILES: [Settings["profile"], string, string][] = [
  ["debug", "Debug", "With run-time checks and backtraces"],
  ["release", "Release", "Optimised, without checks"],
  ["project", "Project", "With no flags but the project’s own"],
];

function CompilerChoice({ installed, chosen, choose }: Compilers) {
  if (installed.length === 0) return null;
  const toggle = (id: string) => choose(chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen, id]);
  return (
    <fieldset class="choice compilers">
      <legend>Compilers</legend>
      <div class="chips">
        {installed.map(({ id, version, available }) => (
          <label key={id} title={`${id} ${version}${available ? "" : ": no worker offers it now"}`}>
            <input type="checkbox" checked={chosen.includes(id)} disabled={!available} onChange={() => toggle(id)} />
            <Icon name={chosen.includes(id) ? "good" : "plus"} />
            {id}
          </label>
        ))}
      </div>
    </fieldset>
  );
}

interface Props {
  project: Project;
  compilers: Compilers;
  isBusy: boolean;
  onSettings(change: Partial<Settings>): void;
  onOpen(): void;
  onRun(): void;
  onCancel(): void;
}

export function Toolbar({ project: { title, settings }, compilers, onSettings, onOpen, ...running }: Props) {
  return (
    <div class="toolbar">
      <div class="choice project">
        <span aria-hidden="true">Examples and projects</span>
        <button
          type="button"
          class="button"
          aria-label={`Open a project. Now: ${title}`}
          aria-haspopup="dialog"
          onClick={onOpen}
        >
          <Icon name="folder" />
          <span>{title}</span>
          <Icon name="chevron" />
        </button>
      </div>
      <Choice label="Action" options={ACTIONS} value={settings.action} onChange={(action) => onSettings({ action })} />
      <Choice
        label="Profile"
        options={PROFILES}
        value={settings.profile}
        onChange={(profile) => onSettings({ profile })}
      />
      <CompilerChoice {...compilers} />
      <RunButton label={ACTIONS.find(([action]) => action === settings.action)?.[1] ?? "Run"} {...running} />
    </div>
  );
}
