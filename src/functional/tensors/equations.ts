import * as tf from "@tensorflow/tfjs";
import type { PerField } from "../formulation.js";
import type { Coefficients } from "./coefficients.js";
import { evaluateFormula } from "./formula.js";
import type { Neighbourhood } from "./stencils.js";

// The one statement of the game. Every value and derivative that the solver uses follows from it.
//
//     L1 = u_t + ν Δu − r |∇u|²/2 + f m + g(m) + s + ∫ K m dy
//     L2 = m_t − div(ν ∇m + r m ∇u)

const { add, sub, mul } = tf;

/** L1 and L2 without their rates of change and the integral: at each node, a function of its neighbourhood alone. */
export function localTerms(
  u: Neighbourhood,
  m: Neighbourhood,
  { f, s, crowding, links }: Coefficients,
): PerField<tf.Tensor> {
  const linear = add(mul(f, m.here), s);
  const reward = crowding
    ? add(linear, evaluateFormula(crowding.formula, { ...crowding.variables, m: m.here }))
    : linear;
  const exchanges = links.map(({ nu, r, rBetween }, side) => {
    const du = sub(u.around[side], u.here);
    const gain = mul(du, sub(nu, mul(r, du)));
    const outflow = sub(mul(nu, sub(m.here, m.around[side])), mul(mul(rBetween, add(m.here, m.around[side])), du));
    return [gain, outflow] as PerField<tf.Tensor>;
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
