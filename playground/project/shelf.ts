/** The user's projects, kept in the browser. Contents are stored apart, so that a keystroke writes one file. */
import type { Content } from "../../core/content.ts";
import { newId } from "../ids.ts";
import type { Project, ProjectFile } from "./project.ts";

export interface Shelved extends Omit<Project, "files"> {
  id: string;
  revision: string;
  savedAt: number;
  files: Omit<ProjectFile, "content">[];
}

const resultOf = <Result>(request: IDBRequest<Result>) =>
  new Promise<Result>((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

let database: Promise<IDBDatabase> | undefined;

function openDatabase(): Promise<IDBDatabase> {
  const request = indexedDB.open("fortyard", 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore("projects", { keyPath: "id" });
    request.result.createObjectStore("contents");
  };
  return resultOf(request);
}

async function transact<Result>(work: (projects: IDBObjectStore, contents: IDBObjectStore) => Promise<Result>) {
  database ??= openDatabase();
  const transaction = (await database).transaction(["projects", "contents"], "readwrite");
  const committed = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const working = work(transaction.objectStore("projects"), transaction.objectStore("contents"));
  return (await Promise.all([working, committed]))[0];
}

const contentsOf = (files: ProjectFile[]) => new Map(files.map(({ id, content }) => [id, content]));

/** One project's place on the shelf. */
export class Slot {
  constructor(
    public id?: string,
    private revision?: string,
    private stored = new Map<string, Content>(),
  ) {}

  /** If another tab has changed or deleted the project meanwhile, this tab's is kept as a new one. */
  save({ files, ...project }: Project): Promise<string> {
    return transact(async (projects, contents) => {
      // The request also makes this wait until earlier saves have ended.
      await resultOf(projects.count());
      const found: Shelved | undefined = this.id ? await resultOf(projects.get(this.id)) : undefined;
      const isOurs = found !== undefined && found.revision === this.revision;
      const [id, before, now] = [isOurs ? found.id : newId(), isOurs ? this.stored : contentsOf([]), contentsOf(files)];
      for (const [file, content] of now) if (before.get(file) !== content) contents.put(content, [id, file]);
      for (const file of before.keys()) if (!now.has(file)) contents.delete([id, file]);
      [this.id, this.revision, this.stored] = [id, newId(), now];
      const names = files.map(({ id, path, executable }) => ({ id, path, executable }));
      projects.put({ ...project, id, revision: this.revision, savedAt: Date.now(), files: names } satisfies Shelved);
      return id;
    });
  }
}

export const shelf = {
  list: () =>
    transact(async (projects) => (await resultOf<Shelved[]>(projects.getAll())).sort((a, b) => b.savedAt - a.savedAt)),

  take: (id: string) =>
    transact(async (projects, contents) => {
      const found: Shelved | undefined = await resultOf(projects.get(id));
      if (!found) return undefined;
      const files = await Promise.all(
        found.files.map(async (file) => ({ ...file, content: await resultOf<Content>(contents.get([id, file.id])) })),
      );
      const project: Project = { title: found.title, settings: found.settings, files };
      return { project, slot: new Slot(id, found.revision, contentsOf(files)) };
    }),

  discard: (id: string) =>
    transact(async (projects, contents) => {
      projects.delete(id);
      contents.delete(IDBKeyRange.bound([id], [id, []]));
    }),
};
