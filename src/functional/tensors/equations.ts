import * as tf from "@tensorflow/tfjs";
import { marked } from "../../backend/graph/trace.js";
import { constant } from "../../backend/tensors.js";
import { derivative, sumOf, termsOf } from "../../problem/derivative.js";
import type { Expression } from "../../problem/formula.js";
import { operate, variablesOf } from "../../problem/formula.js";
import type { Population } from "../../problem/population.js";
import type { PerRole, Role } from "../fields.js";
import { fieldOf, M, ROLES } from "../fields.js";
import type { Variables } from "./formula.js";
import { evaluateFormula } from "./formula.js";
import type { GameTensors } from "./game.js";
import { LABELS, type Side, Surroundings } from "./surroundings.js";

// The one statement of the game. Every value and derivative that the solver uses follows from it.
//
//     L1 = u_t + ν Δu − H(x, t, ∇u, m) + f m + g(m) + s + ∫ K m dy
//     L2 = m_t − Δ(ν m) − div(m ∂H/∂p)

const { add, sub, mul } = tf;

/** Turns 0 / 0 into 0, where r is 0. */
const TINY = 1e-30;
/** Added to the slopes that a stated Hamiltonian sees, as |p|^γ may have no second derivative at 0 itself. */
const OFF_ZERO = 1e-12;

export function total(parts: tf.Tensor[]): tf.Tensor {
  return parts.length > 0 ? parts.reduce((sum, part) => add(sum, part)) : constant(0);
}

/** H and ∂H/∂p on the grid, to second order. */
class Hamiltonian {
  private readonly slopeNames: string[];
  private readonly terms: Expression[];

  constructor(
    private readonly around: Surroundings,
    private readonly stated?: Expression,
  ) {
    this.slopeNames = around.grid.shape.map((_, axis) => `p${axis + 1}`);
    const quadratic = this.slopeNames.map((p) => operate("*", 0.5, operate("*", "r", operate("^", p, 2))));
    this.terms = stated === undefined ? quadratic : termsOf(stated);
  }

  /** Axis by axis, each term is the mean of its values at the slopes on either side of the node. */
  atNodes(): tf.Tensor {
    const { around } = this;
    const values = this.terms.flatMap((term) => {
      const axes = [...this.slopeNames.keys()].filter((axis) => variablesOf(term).has(this.slopeNames[axis]));
      const at = (side?: Side): tf.Tensor =>
        this.evaluate(
          term,
          (axis) => (axis === side?.axis ? around.slope(side) : around.centralSlope(axis)),
          (name) => around.at(name),
        );
      const means = axes.map((axis) => mul(0.5, add(at({ axis, step: -1 }), at({ axis, step: 1 }))));
      return axes.length === 1 ? means : [...means, mul(1 - axes.length, at())];
    });
    return total(values);
  }

  /** ∂H/∂p along a side's axis, half-way to the neighbour. */
  velocity(side: Side): tf.Tensor {
    const { around } = this;
    const across = (axis: number): tf.Tensor =>
      mul(0.5, add(around.centralSlope(axis), around.centralSlope(axis, side)));
    return this.evaluate(
      sumOf(this.terms.map((term) => derivative(term, this.slopeNames[side.axis]))),
      (axis) => (axis === side.axis ? around.slope(side) : across(axis)),
      (name) => around.between(name, side),
    );
  }

  private evaluate(formula: Expression, slopeAlong: (axis: number) => tf.Tensor, others: Variables): tf.Tensor {
    return evaluateFormula(formula, (name) => {
      const axis = this.slopeNames.indexOf(name);
      return axis < 0 ? others(name) : this.stated === undefined ? slopeAlong(axis) : add(slopeAlong(axis), OFF_ZERO);
    });
  }
}

/**
 * People leave for a neighbour at the rate ν/h² − drift, which a steep u makes negative. These additions to L1 and L2
 * hold it at 0, and the rate of coming back likewise.
 */
function rateBounds(around: Surroundings, side: Side, mixing: tf.Tensor[], drift: tf.Tensor): PerRole<tf.Tensor> {
  const shortfall = (pull: tf.Tensor, end: number = 0): tf.Tensor => tf.relu(sub(pull, mixing[end]));
  const halfR = mul(around.at("r"), constant(0.5 / around.grid.spacings[side.axis] ** 2));
  return [
    tf.div(tf.square(shortfall(mul(halfR, around.rise(side)))), add(add(halfR, halfR), TINY)),
    sub(mul(shortfall(drift), around.at("m")), mul(shortfall(tf.neg(drift), 1), around.at("m", side))),
  ];
}

/** L1 and L2 without their rates of change and the kernels: at each node, a function of its surroundings alone. */
function localTerms(around: Surroundings, { hamiltonian: stated, crowding, spec }: Population): PerRole<tf.Tensor> {
  const hamiltonian = new Hamiltonian(around, stated);
  const m = around.at("m");
  const rewards = [
    mul(around.at("f"), m),
    around.at("source"),
    evaluateFormula(crowding ?? 0, (name) => around.at(name)),
  ];
  const sides = around.grid.shape.flatMap((_, axis) => [-1, 1].map((step) => ({ axis, step })));
  const exchanges = sides.flatMap((side): PerRole<tf.Tensor>[] => {
    const [h, there] = [around.grid.spacings[side.axis], around.at("m", side)];
    const mixing = [[], [side]].map((way) => mul(around.at("diffusion", ...way), constant(1 / h ** 2)));
    const drift = mul(hamiltonian.velocity(side), around.perSpacing(side, 0.5));
    const outflow = sub(sub(mul(mixing[0], m), mul(mixing[1], there)), mul(drift, add(m, there)));
    return [
      [mul(mixing[0], around.rise(side)), outflow],
      ...(spec.monotone ? [rateBounds(around, side, mixing, drift)] : []),
    ];
  });
  const [gain, outflow] = ROLES.map((role) => total(exchanges.map((each) => each[role])));
  return [add(sub(gain, hamiltonian.atNodes()), total(rewards)), outflow];
}

/** ∫ K(x,y) m(y,t) dy. */
function interaction(m: tf.Tensor, factors: tf.Tensor[]): tf.Tensor {
  const rows = tf.reshape(m, [m.shape[0], -1]);
  return tf.reshape(
    factors.reduce((values, factor) => tf.matMul(values, factor, false, true), rows),
    m.shape,
  );
}

/** Each field's equation without its rate of change, from the fields where the steps take them. */
export function spatialTerms(fields: tf.Tensor[], game: GameTensors): tf.Tensor[] {
  return game.problem.populations.flatMap((population, own) => {
    const [value, density] = localTerms(new Surroundings(fields, game, own), population).map((terms, role) =>
      marked(terms, LABELS.local(fieldOf(own, role as Role))),
    );
    const felt = population.kernels.map(({ of }, i) =>
      interaction(fields[fieldOf(of, M)], game.populations[own].kernels[i]),
    );
    return [total([value, ...felt]), density];
  });
}
