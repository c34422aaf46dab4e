import type { Command, Outcome, Workspace, WorkspaceFile } from "./sandbox.ts";

/** A workspace whose files are sent together with the next command, which saves a round trip for each. */
export class Stage {
  private readonly pending: WorkspaceFile[] = [];
  /** Every command gets it, beneath its own. */
  readonly environment: Record<string, string> = {};
  /** The project's files are in the workspace, where its own commands may have changed them. */
  holdsProject = false;

  constructor(
    readonly workspace: Workspace,
    private readonly spent?: (cpuMs: number) => void,
  ) {}

  add(files: Iterable<WorkspaceFile>): void {
    for (const file of files) this.pending.push(file);
  }

  /** A workspace makes folders only for the files in them. */
  addFolder(path: string): void {
    this.pending.push({ path: `${path}/.keep`, bytes: Buffer.alloc(0) });
  }

  send(): Promise<void> {
    return this.workspace.write(this.pending.splice(0));
  }

  async run(command: Command): Promise<Outcome> {
    const environment = { ...this.environment, ...command.environment };
    const [, outcome] = await Promise.all([this.send(), this.workspace.run({ ...command, environment })]);
    this.spent?.(outcome.cpuMs);
    return outcome;
  }
}
