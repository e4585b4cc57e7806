import * as tf from "@tensorflow/tfjs";
import type { PerField } from "../formulation.js";
import type { Coefficients, Link } from "./coefficients.js";
import { evaluateFormula } from "./formula.js";
import type { Neighbourhood } from "./stencils.js";

// The one statement of the game. Every value and derivative that the solver uses follows from it.
//
//     L1 = u_t + ν Δu − r |∇u|²/2 + f m + g(m) + s + ∫ K m dy
//     L2 = m_t − div(ν ∇m + r m ∇u)

const { add, sub, mul } = tf;
/** Turns 0 / 0 into 0, where r is 0. */
const TINY = 1e-30;

/**
 * People leave for a neighbour at the rate ν/h² − r du/2h², which a steep u makes negative. These additions to the gain
 * and the outflow hold it at 0, and the rate of coming back likewise.
 */
function rateBounds(du: tf.Tensor, here: tf.Tensor, there: tf.Tensor, { nu, r, rBetween }: Link): PerField<tf.Tensor> {
  const shortfall = (drift: tf.Tensor): tf.Tensor => tf.relu(sub(drift, nu));
  const [twiceR, drift] = [add(r, r), mul(rBetween, du)];
  return [
    tf.div(tf.square(shortfall(mul(twiceR, du))), add(add(twiceR, twiceR), TINY)),
    sub(mul(shortfall(drift), here), mul(shortfall(tf.neg(drift)), there)),
  ];
}

/** L1 and L2 without their rates of change and the integral: at each node, a function of its neighbourhood alone. */
export function localTerms(
  u: Neighbourhood,
  m: Neighbourhood,
  { f, s, crowding, links, monotone }: Coefficients,
): PerField<tf.Tensor> {
  const linear = add(mul(f, m.here), s);
  const reward = crowding
    ? add(linear, evaluateFormula(crowding.formula, { ...crowding.variables, m: m.here }))
    : linear;
  const exchanges = links.flatMap((link, side): PerField<tf.Tensor>[] => {
    const { nu, r, rBetween } = link;
    const du = sub(u.around[side], u.here);
    const gain = mul(du, sub(nu, mul(r, du)));
    const outflow = sub(mul(nu, sub(m.here, m.around[side])), mul(mul(rBetween, add(m.here, m.around[side])), du));
    return [[gain, outflow], ...(monotone ? [rateBounds(du, m.here, m.around[side], link)] : [])];
  });
  const [gain, outflow] = exchanges.reduce(([a, b], [c, d]) => [add(a, c), add(b, d)]);
  return [add(gain, reward), outflow];
}

/** ∫ K(x,y) m(y,t) dy. */
export function interaction(m: tf.Tensor, { kernel }: Coefficients): tf.Tensor {
  const rows = tf.reshape(m, [m.shape[0], -1]);
  const integral = kernel.reduce((values, factor) => tf.matMul(values, factor, false, true), rows);
  return tf.reshape(integral, m.shape);
}
