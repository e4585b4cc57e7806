// What the components beside the level are estimated to do.
import { addScaled, dot } from "../../numerics/vectors.js";
import { netIndex, variancesOf } from "../futures/future.js";
import { intervalsOf } from "../futures/student.js";
import { netOf } from "../levels.js";
import type { EventDates } from "../options.js";
import { datesOf } from "../periods.js";
import type { DriverEffect, EventEffect, NetChange } from "../types.js";
import { type Design, EVENT_LAGS, eventRow, read } from "./components.js";
import { UNCAPPING } from "./filter.js";
import type { Fit } from "./fit.js";
import { eachPart, type Parts } from "./parts.js";
import { Uncertainty } from "./uncertainty.js";

/** A change of the shares, and the variance of each of its figures. */
interface Effect {
  change: Float64Array;
  variances: Float64Array;
}

/** The weights of the filters, and the mean and uncertainty that they give. */
type Belief = Pick<Fit, "mean" | "uncertainty"> & { weights: Parts<Float64Array> };

function beliefOf({ mean, uncertainty, ensemble }: Fit): Belief {
  return { mean, uncertainty, weights: ensemble.weights.current };
}

function effectOf(fit: Fit, design: Design, { mean, uncertainty }: Pick<Fit, "mean" | "uncertainty"> = fit): Effect {
  const variances = variancesOf(
    fit.directions,
    eachPart((part) => UNCAPPING * uncertainty[part].ofRows(design)),
  );
  return { change: read(mean, design, fit.levels.size), variances };
}

/** The filters' disagreement counts as doubt too. */
function netChangeOf(fit: Fit, design: Design, belief: Belief): NetChange {
  const { levels, ensemble } = fit;
  const { change, variances } = effectOf(fit, design, belief);
  const net = netOf(levels, change);
  const [weights] = belief.weights;
  const squares = weights.map(
    (weight, index) => weight && (netOf(levels, read(ensemble.filters[index].mean, design, levels.size)) - net) ** 2,
  );
  return { net, intervals: intervalsOf(net, variances[netIndex(levels)] + dot(weights, squares)) };
}

/** Some pollsters' house effects, less the average one. */
export function houseDesign({ average, layout }: Fit, houses: Fit["average"]): Design {
  const parts = new Map(houses);
  return average.map(([pollster, say]) => [layout.firstHouse + pollster, (parts.get(pollster) ?? 0) - say]);
}

/**
 * Polls tell only how pollsters differ, so a house effect is measured from their average. How far that may be from the
 * plain average, in which all who have any say have the same, counts as doubt.
 */
export function houseEffectOf(fit: Fit, pollster: number): Effect {
  const { average, uncertainty, directions } = fit;
  const { change, variances } = effectOf(fit, houseDesign(fit, [[pollster, 1]]));
  const says = average.map(([, say]) => say).filter((say) => say > 0);
  const unevenness = says.reduce((sum, say) => sum + (say - 1 / says.length) ** 2, 0);
  const ofAverage = variancesOf(
    directions,
    eachPart((part) => unevenness * uncertainty[part].house),
  );
  return { change, variances: addScaled(variances, 1, ofAverage) };
}

export function eventEffects(fit: Fit, events: EventDates[]): EventEffect[] {
  const { layout, series, calendar } = fit;
  return events.map(({ name }, event) => ({
    name,
    dates: layout.events[event].flatMap((step) => datesOf({ ...series, observations: calendar }, step, step)),
    effect: EVENT_LAGS.map((lag) => ({ lag, ...netChangeOf(fit, [[eventRow(layout, event, lag), 1]], beliefOf(fit)) })),
  }));
}

/** As the filters that use the drivers have them. The forecast heeds them only as far as those have earned weight. */
export function driverEffects(fit: Fit): DriverEffect[] {
  const { ensemble, layout } = fit;
  const weights = ensemble.weights.among(({ candidate }) => candidate.usesDrivers);
  const belief = {
    weights,
    mean: ensemble.mean(fit.present, weights),
    uncertainty: eachPart((part) => new Uncertainty(ensemble, weights[part], part, ensemble.estimate.step)),
  };
  return fit.drivers.map(({ name, unit }, driver) => ({
    name,
    ...netChangeOf(fit, [[layout.firstDriver + driver, 1 / unit]], belief),
  }));
}
