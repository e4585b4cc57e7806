import { pacemaker } from "../../common/pacemaker.js";
import { seededRandom } from "../../common/random.js";
import { startingFields } from "../../functional/start.js";
import { addScaled, largestMagnitude } from "../../numerics/vectors.js";
import type { Strategy } from "../answer.js";
import { type Ending, type Run, runDescent } from "../descent.js";
import { errorMeasure } from "../diagnostics.js";
import type { ErrorOverTime, SurveyFit } from "../types.js";
import { ignoredWarnings } from "../warnings.js";
import { degreesOfFreedom, type Evidence } from "./evidence.js";
import type { Maximum } from "./fit.js";
import { maximiseEvidence } from "./fit.js";
import { choosePrecisions } from "./priors.js";
import { scoringStep } from "./scoring.js";
import { sensitivityAt } from "./sensitivity.js";
import type { Uncertainty } from "./uncertainty.js";
import { uncertaintyOf } from "./uncertainty.js";

import { FIRMEST, reweighted } from "./weights.js";

/** The share of α that the standard errors rely on. */
const PENALTY_BELIEVED = 0.1;
const DRAWS = 100;
/** By how much more, in deviance, slack equations or scattered surveys must suit the data to count against the game. */
const DECISIVE = 15;
/** The relative error in the shares that is put down to the grid. */
const GRID_ERROR = 0.01;

function fitOf(evidence: Evidence): SurveyFit {
  const { objective } = evidence.posterior.point.functional;
  const firm = reweighted(evidence, { equationWeight: FIRMEST, dataWeight: 1 });
  const people = objective.problem.populations
    .flatMap(({ surveys }) => surveys)
    .reduce((total, { size }) => total + size, 0);
  const freedom = degreesOfFreedom(objective);
  const allowed = GRID_ERROR ** 2 * people;
  const explained =
    firm.deviance - evidence.deviance <= DECISIVE + allowed &&
    firm.chiSquared <= freedom + 4 * Math.sqrt(2 * freedom) + allowed;
  return { chiSquared: firm.chiSquared, degreesOfFreedom: freedom, explained };
}

/** The penalty is a guess at how u changes, so the standard errors believe only a part of it, and count its pull. */
async function uncertaintyAt({ evidence, precisions }: Maximum, { settings }: Run): Promise<Uncertainty> {
  const { point } = evidence.posterior;
  const { parameters, problem } = point.functional.objective;
  const sensitivity = sensitivityAt(evidence);
  // A fit that was cut short has chosen no prior yet.
  const prior = largestMagnitude(precisions) > 0 ? precisions : choosePrecisions(sensitivity, problem);
  const { move } = await scoringStep(evidence, sensitivity, prior, pacemaker(settings.signal), "chiSquared");
  return uncertaintyOf(
    sensitivityAt(reweighted(evidence, { alpha: PENALTY_BELIEVED * parameters.alpha })),
    prior,
    move,
    point,
  );
}

/** The size that nine draws in ten stay within, at each time. */
function ninthDecile(sizes: ErrorOverTime[]): ErrorOverTime {
  const of = (field: keyof ErrorOverTime): number[] =>
    sizes[0][field].map(
      (_, timeIndex) =>
        sizes.map((each) => each[field][timeIndex]).sort((a, b) => a - b)[Math.floor(0.9 * sizes.length)],
    );
  return { u: of("u"), m: of("m") };
}

export const solveHistory: Strategy = async (functional, start, run) => {
  const fitted = await maximiseEvidence(functional, start ?? startingFields(functional.objective), run);
  const { evidence } = fitted;
  const { point } = fitted.ending;
  const ending: Ending =
    run.stepsLeft() >= 0
      ? await runDescent(point.functional, point.fields, run, { warm: true })
      : { ...fitted.ending, status: "iteration-limit" };
  const { problem } = point.functional.objective;
  const unknown = problem.unknowns.values.length > 0 ? await uncertaintyAt(fitted, run) : undefined;
  const estimates = unknown?.estimates;
  const ignored = ignoredWarnings(problem, "A fit to observations has no Carleman weight", [
    "lambda",
    "c",
    "a",
    "firstWeight",
  ]);
  if (ending.status !== "converged" || !Number.isFinite(evidence.deviance))
    return { ending, estimates, warnings: ignored };

  const { normal } = seededRandom(1);
  const draws = Array.from({ length: DRAWS }, () =>
    (unknown?.modes ?? []).reduce(
      (draw, mode) => addScaled(draw, normal(), mode),
      evidence.posterior.system.unwhiten(point.fields.map(normal)),
    ),
  );
  const fit = fitOf(evidence);
  const warnings = [...ignored, ...(unknown?.warnings ?? [])];
  if (!fit.explained) {
    warnings.push(
      `The game does not explain the observations to within their sampling noise: χ² is ${fit.chiSquared.toFixed(0)} on ` +
        `${fit.degreesOfFreedom} degrees of freedom. The fit lets the equations or the observations give way, so read it as an approximation.` +
        (unknown ? " A first guess that is far off can cause this too." : ""),
    );
  }
  if (!fitted.settled) {
    warnings.push(
      "The fit ended before its weights and unknowns had settled, so do not rely on the estimates. " +
        "Try other first guesses, and keep formulas gentle where m is 0, as in ln(m + 0.01).",
    );
  }
  const errors = { noise: ninthDecile(draws.map(errorMeasure(point.fields, problem))) };
  return { ending, errors, estimates, fit, draws, warnings };
};
