import type { Grid } from "../../problem/grid.js";

/**
 * The faces between neighbouring nodes along one axis. Face p lies between the nodes p and p + stride.
 * Its shares say how much it counts at each: 1, or 2 at a wall, where it also stands for its mirror image.
 * Both are 0 where p is the last node of its line, so that loops need no branches.
 */
export interface Faces {
  stride: number;
  spacing: number;
  lowerShare: Float64Array;
  upperShare: Float64Array;
}

export function facesOf({ shape, strides, spacings, size }: Grid): Faces[] {
  return shape.map((nodes, axis) => {
    const stride = strides[axis];
    const shares = (atWall: number): Float64Array =>
      Float64Array.from({ length: size }, (_, node) => {
        const position = Math.floor(node / stride) % nodes;
        return position === nodes - 1 ? 0 : position === atWall ? 2 : 1;
      });
    return { stride, spacing: spacings[axis], lowerShare: shares(0), upperShare: shares(nodes - 2) };
  });
}
