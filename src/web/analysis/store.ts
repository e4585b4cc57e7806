import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import { ANALYSIS_VERSION, type Analysis, choicesSchema } from "./analysis.js";

/** Where analyses outlast the page. */
export interface Store {
  /** `unreadable` counts those of a later version, which are left as they are. */
  load(): Promise<{ analyses: Analysis[]; unreadable: number }>;
  /** Stores nothing, and gives false, if the stored analysis is no longer `earlier`: another tab has changed it. */
  save(analysis: Analysis, earlier?: Analysis): Promise<boolean>;
  remove(id: string): Promise<void>;
}

/** The data stand apart, so that a moved slider does not write them again. Both go by the analysis's id. */
interface Tables extends DBSchema {
  analyses: { key: string; value: { version: number; id: string; changed: number; choices: unknown } };
  files: { key: string; value: File[] };
}

const BOTH = ["analyses", "files"] as const;

function connect(): Promise<IDBPDatabase<Tables>> {
  return openDB<Tables>("mfgcast", 1, {
    upgrade(database) {
      for (const name of BOTH) database.createObjectStore(name);
    },
  });
}

/** A connection for each use, so that one refusal, or a cleared store, does not last. */
async function connected<Result>(use: (database: IDBPDatabase<Tables>) => Promise<Result>): Promise<Result> {
  const database = await connect();
  try {
    return await use(database);
  } finally {
    database.close();
  }
}

export const browserStore: Store = {
  load: () =>
    connected(async (database) => {
      const records = await database.getAll("analyses");
      const analyses: Analysis[] = [];
      for (const { version, id, changed, choices } of records) {
        const [files, { data }] = [await database.get("files", id), choicesSchema.safeParse(choices)];
        if (version === ANALYSIS_VERSION && files && data) analyses.push({ id, changed, files, choices: data });
      }
      return { analyses, unreadable: records.length - analyses.length };
    }),

  save: ({ id, changed, files, choices }, earlier) =>
    connected(async (database) => {
      const transaction = database.transaction(BOTH, "readwrite");
      const write = async (): Promise<boolean> => {
        const stored = await transaction.objectStore("analyses").get(id);
        if (stored && stored.changed !== earlier?.changed) return false;
        if (!stored || files !== earlier?.files) await transaction.objectStore("files").put(files, id);
        await transaction.objectStore("analyses").put({ version: ANALYSIS_VERSION, id, changed, choices }, id);
        return true;
      };
      const [isSaved] = await Promise.all([write(), transaction.done]);
      return isSaved;
    }),

  remove: (id) =>
    connected(async (database) => {
      const transaction = database.transaction(BOTH, "readwrite");
      await Promise.all([...BOTH.map((name) => transaction.objectStore(name).delete(id)), transaction.done]);
    }),
};
