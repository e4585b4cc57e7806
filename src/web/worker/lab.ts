import { parseJson } from "../../common/json.js";
import { type Accuracy, accuracy } from "../../experiments/accuracy.js";
import { type Gradcheck, gradcheck } from "../../experiments/gradcheck.js";
import type { Case } from "../../experiments/paper/case.js";
import { createGrid } from "../../problem/grid.js";
import type { SolutionView } from "../../report/solution/view.js";
import { solve } from "../../solver/solve.js";
import { runIn } from "../../solver/stored.js";
import type { Fields, Iteration, Progress, Solution } from "../../solver/types.js";
import { labCase } from "../lab/case.js";
import type { LabSettings } from "../lab/settings.js";
import { onBackend } from "./backends.js";
import type { TaskContext } from "./context.js";

/** What the Lab draws: a solve under way or, with `solution`, at its end. */
export interface Frame {
  view: SolutionView;
  history: Iteration[];
  ranOn: string;
  truth?: Fields;
  errors?: Accuracy;
  solution?: Solution;
}

/** A solve that ends sooner than this is drawn once, so that a dragged slider shows minimisers alone. */
const MILLISECONDS_BETWEEN_FRAMES = 300;

function compare(fields: Fields, { problem, truth }: Case): Pick<Frame, "truth" | "errors"> {
  return { truth, errors: truth && accuracy(fields, problem, truth) };
}

export function runSolve(settings: LabSettings, { signal, report }: TaskContext<Frame>): Promise<Frame> {
  const { backend, gradient, optimizer, metric } = settings;
  const posed = labCase(settings);
  const { times: t, axes } = createGrid(posed.problem);
  return onBackend(backend, async (ranOn) => {
    const { problem } = posed;
    const history: Iteration[] = [];
    let drawn = performance.now();
    const onProgress = ({ snapshot, ...iteration }: Progress): void => {
      history.push(iteration);
      if (performance.now() - drawn < MILLISECONDS_BETWEEN_FRAMES) return;
      const view = { ...snapshot(), t, axes };
      report({ view, history, ranOn, ...compare(view, posed) });
      drawn = performance.now();
    };
    const solution = await solve(problem, { backend, gradient, optimizer, metric, signal, onProgress });
    return { view: solution, history, ranOn, ...compare(solution, posed), solution };
  });
}

export function runGradcheck(settings: LabSettings): Promise<Gradcheck> {
  const { problem } = settings.file === undefined ? labCase(settings) : runIn(parseJson(settings.file));
  return onBackend(settings.backend, () => gradcheck(problem, { backends: [settings.backend] }));
}
