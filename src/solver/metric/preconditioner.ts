import type { PenaltyTerm } from "../../functional/formulation.js";
import type { Objective } from "../../functional/objective.js";
import { CosineBasis } from "../../numerics/cosine-basis.js";
import type { Curvature } from "./curvature.js";
import { ModeBlock } from "./mode-block.js";
import { penaltyGrams } from "./penalty-grams.js";
import { roughModeCurvature } from "./rough-modes.js";
import { SmoothModes } from "./smooth-modes.js";

/**
 * A factored approximation L Lᵀ of a curvature in the cosine basis Ψ: one block for all the smooth modes and one
 * for each rough mode. In the whitened coordinates that it defines, the curvature is close to the identity.
 */
export class Preconditioner {
  private readonly basis: CosineBasis;
  private readonly smooth: SmoothModes;
  private readonly blocks: ModeBlock[];
  /** The blocks' places, one after another. */
  private readonly places: Int32Array;

  /** `counts` is the number of smooth modes along each axis. */
  constructor(
    private readonly objective: Objective,
    penalty: PenaltyTerm[],
    readonly counts: number[],
  ) {
    const { grid } = objective.problem;
    this.basis = new CosineBasis(grid.shape, grid.spacings);
    this.smooth = new SmoothModes(objective, counts);
    const smooth = new Set(this.smooth.modes);
    const rough = [...grid.cells.keys()].filter((mode) => !smooth.has(mode));
    const grams = penaltyGrams(grid, penalty, this.basis.axes);
    this.blocks = [this.smooth.modes, ...rough.map((mode) => [mode])].map(
      (modes) => new ModeBlock(objective, grams, modes),
    );
    this.places = new Int32Array(2 * grid.times.length * grid.size);
    this.forEachBlock(({ places }, offset) => this.places.set(places, offset));
  }

  /** False if the approximation, with its diagonal raised by the fraction `shift`, is not positive definite. */
  factor(curvature: Curvature, shift: number): boolean {
    const { damping = 0 } = curvature;
    const [smooth, ...rough] = this.blocks;
    if (!smooth.factor(this.smooth.project(curvature), damping, shift)) return false;
    const curvatureOf = roughModeCurvature(this.objective, curvature);
    return rough.every((block) => block.factor(curvatureOf(block.modes[0]), damping, shift));
  }

  /** L⁻¹ Ψᵀ gradient. */
  whiten(gradient: Float64Array): Float64Array {
    const { places } = this;
    const amplitudes = this.basis.analyse(gradient);
    const whitened = new Float64Array(places.length);
    for (let i = 0; i < places.length; i++) if (places[i] >= 0) whitened[i] = amplitudes[places[i]];
    this.forEachBlock(({ matrix }, offset) => matrix.solveLower(whitened, offset));
    return whitened;
  }

  /** Ψ L⁻ᵀ move: a change of the fields, which keeps the held data and, if asked, the mass. */
  unwhiten(move: Float64Array): Float64Array {
    const { places } = this;
    const solved = move.slice();
    this.forEachBlock(({ matrix }, offset) => matrix.solveUpper(solved, offset));
    const amplitudes = new Float64Array(places.length);
    for (let i = 0; i < places.length; i++) if (places[i] >= 0) amplitudes[places[i]] = solved[i];
    return this.basis.synthesise(amplitudes);
  }

  private forEachBlock(visit: (block: ModeBlock, offset: number) => void): void {
    let offset = 0;
    for (const block of this.blocks) {
      visit(block, offset);
      offset += block.matrix.size;
    }
  }
}
