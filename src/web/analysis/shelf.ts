import { counted } from "../../data/wording.js";
import { type Analysis, nameOf, newId } from "./analysis.js";
import type { Store } from "./store.js";

type Content = Pick<Analysis, "files" | "choices">;

/** Changes to the same thing within this time, such as those of a dragged slider, are undone as one. */
const ONE_GESTURE_MILLISECONDS = 700;

function refusal(error: unknown): string {
  return (error as Error | undefined)?.name === "QuotaExceededError"
    ? "The browser's storage for this page is full"
    : "The browser does not let this page store its work";
}

/** All analyses, and which is open. They live in memory and the store follows, so a store that fails loses nothing. */
export class Shelf {
  /** The latest first. */
  analyses: Analysis[] = [];
  isLoaded = false;
  /** What the user should know of the store. */
  notice?: string;
  /** The one last deleted, which can be brought back. */
  deleted?: Analysis;

  private readonly stored = new Map<string, Analysis>();
  private readonly refusals = new Map<string, string>();
  private history: Content[] = [];
  private gesture = "";
  private writing = Promise.resolve();

  constructor(
    private readonly store: Store,
    private readonly onChange: () => void,
    private openId?: string,
  ) {}

  get current(): Analysis | undefined {
    return this.analyses.find(({ id }) => id === this.openId);
  }

  get canUndo(): boolean {
    return this.history.length > 0;
  }

  isStored(analysis: Analysis): boolean {
    return this.stored.get(analysis.id) === analysis;
  }

  /** Why the store does not have an analysis as it now is. */
  refusalOf({ id }: Analysis): string | undefined {
    return this.refusals.get(id);
  }

  /** Reads the store, once all that is due has been written to it. */
  refresh(): void {
    this.enqueue(() => this.load());
  }

  private async load(): Promise<void> {
    try {
      const { analyses, unreadable } = await this.store.load();
      // Other tabs may have changed or deleted any. The open one stays as it is, and so does work that is not stored.
      const own = this.analyses.filter((each) => each.id === this.openId || !this.isStored(each));
      const others = analyses.filter(({ id }) => ![...own, this.deleted].some((each) => each?.id === id));
      for (const analysis of others) this.stored.set(analysis.id, analysis);
      this.analyses = [...own, ...others].sort((a, b) => b.changed - a.changed);
      if (unreadable > 0) {
        this.notice = `This browser also holds ${counted(unreadable, "record")} that only a later mfgcast can open.`;
      }
    } catch (error) {
      this.notice = `${refusal(error)}. To keep an analysis, save it as a file.`;
    }
    this.isLoaded = true;
  }

  /** Without an id, it closes the open one. */
  open(id?: string): void {
    this.openId = id;
    this.history = [];
    this.onChange();
  }

  add(analysis: Analysis): void {
    if (this.deleted === analysis) this.deleted = undefined;
    this.put(analysis);
    this.open(analysis.id);
  }

  /** `gesture` names what is being changed. */
  edit(content: Partial<Content>, gesture = ""): void {
    const { current } = this;
    if (!current) return;
    const goesOn = gesture && gesture === this.gesture && Date.now() - current.changed < ONE_GESTURE_MILLISECONDS;
    if (!goesOn) this.history.push(current);
    this.gesture = gesture;
    this.revise(current, content);
  }

  undo(): void {
    const [earlier, { current }] = [this.history.pop(), this];
    this.gesture = "";
    if (earlier && current) this.revise(current, { files: earlier.files, choices: earlier.choices });
  }

  remove(analysis: Analysis): void {
    this.analyses = this.analyses.filter(({ id }) => id !== analysis.id);
    this.deleted = analysis;
    this.onChange();
    this.enqueue(async () => {
      try {
        if (this.stored.has(analysis.id)) await this.store.remove(analysis.id);
        this.stored.delete(analysis.id);
      } catch (error) {
        this.notice = `${refusal(error)}, so “${nameOf(analysis)}” is still in it.`;
      }
      // There may now be room for those that were refused.
      for (const { id } of this.analyses) await this.write(id);
    });
  }

  private revise(current: Analysis, content: Partial<Content>): void {
    this.put({ ...current, ...content, changed: Math.max(Date.now(), current.changed + 1) });
    this.onChange();
  }

  private put(analysis: Analysis): void {
    this.analyses = [analysis, ...this.analyses.filter(({ id }) => id !== analysis.id)];
    this.enqueue(() => this.write(analysis.id));
  }

  private enqueue(work: () => Promise<void>): void {
    this.writing = this.writing.then(work).then(this.onChange);
  }

  /** Writes the analysis as it is by now, so that changes in between are skipped. */
  private async write(id: string): Promise<void> {
    const analysis = this.analyses.find((each) => each.id === id);
    if (!analysis || this.isStored(analysis)) return;
    try {
      if (await this.store.save(analysis, this.stored.get(id))) this.stored.set(id, analysis);
      else await this.fork(id);
      this.refusals.delete(id);
    } catch (error) {
      this.refusals.set(id, refusal(error));
    }
  }

  /** Another tab has changed this analysis too. Both versions are kept. */
  private async fork(id: string): Promise<void> {
    const copyId = newId();
    this.analyses = this.analyses.map((each) => (each.id === id ? { ...each, id: copyId } : each));
    if (this.openId === id) this.openId = copyId;
    this.notice = "Another tab has changed this analysis too, so this tab's version is kept as a copy.";
    await this.write(copyId);
    await this.load();
  }
}
