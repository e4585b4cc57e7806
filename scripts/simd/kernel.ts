import wabt from "wabt";

// multiplyRows of src/numerics/matrix.ts in WebAssembly SIMD. All arguments but the counts are byte addresses.

const TILE_ROWS = [0, 1];
const TILE_COLUMNS = [0, 1, 2, 3];

const eachRow = (text: (i: number) => string): string => TILE_ROWS.map(text).join("\n");
const eachColumn = (text: (j: number) => string): string => TILE_COLUMNS.map(text).join("\n");
const eachSum = (text: (i: number, j: number) => string): string => eachRow((i) => eachColumn((j) => text(i, j)));

const get = (name: string): string => `(local.get $${name})`;
const set = (name: string, value: string): string => `(local.set $${name} ${value})`;
const add = (a: string, b: string): string => `(i32.add ${a} ${b})`;
const mul = (a: string, b: string): string => `(i32.mul ${a} ${b})`;
const int = (value: number): string => `(i32.const ${value})`;
const below = (a: string, b: string): string => `(i32.lt_u ${a} ${b})`;

/** first + offset, or first where that would pass the end: a tile at an edge repeats its first row. */
function clamped(first: string, offset: number, count: string): string {
  const index = add(get(first), int(offset));
  return `(select ${index} ${get(first)} ${below(index, get(count))})`;
}

function accumulate(load: string): string {
  return `
    ${eachRow((i) => set(`x${i}`, `(${load} ${add(get(`a${i}`), get("k"))})`))}
    ${eachColumn(
      (j) => `
        ${set("y", `(${load} ${add(get(`b${j}`), get("k"))})`)}
        ${eachRow((i) => set(`sum${i}${j}`, `(f64x2.add ${get(`sum${i}${j}`)} (f64x2.mul ${get(`x${i}`)} ${get("y")}))`))}`,
    )}`;
}

function store(i: number, j: number): string {
  const index = add(mul(get(`row${i}`), get("columns")), get(`column${j}`));
  const [low, high] = [0, 1].map((lane) => `(f64x2.extract_lane ${lane} ${get(`sum${i}${j}`)})`);
  return `(f64.store ${add(get("out"), mul(index, int(8)))} (f64.add ${low} ${high}))`;
}

const SOURCE = `
(module
  (memory (import "host" "memory") 1)
  (func (export "multiplyRows")
    (param $a i32) (param $rows i32) (param $b i32) (param $columns i32) (param $rowBytes i32) (param $out i32)
    (local $i i32) (local $j i32) (local $k i32) (local $y v128)
    ${eachRow((i) => `(local $row${i} i32) (local $a${i} i32) (local $x${i} v128)`)}
    ${eachColumn((j) => `(local $column${j} i32) (local $b${j} i32)`)}
    ${eachSum((i, j) => `(local $sum${i}${j} v128)`)}
    (loop $overColumns
      ${eachColumn((j) => set(`column${j}`, clamped("j", j, "columns")))}
      ${eachColumn((j) => set(`b${j}`, add(get("b"), mul(get(`column${j}`), get("rowBytes")))))}
      ${set("i", int(0))}
      (loop $overRows
        ${eachRow((i) => set(`row${i}`, clamped("i", i, "rows")))}
        ${eachRow((i) => set(`a${i}`, add(get("a"), mul(get(`row${i}`), get("rowBytes")))))}
        ${eachSum((i, j) => set(`sum${i}${j}`, "(v128.const f64x2 0 0)"))}
        ${set("k", int(0))}
        (loop $overPairs
          (if ${below(add(get("k"), int(8)), get("rowBytes"))}
            (then ${accumulate("v128.load")} ${set("k", add(get("k"), int(16)))} (br $overPairs))))
        (if ${below(get("k"), get("rowBytes"))} (then ${accumulate("v128.load64_zero")}))
        ${eachSum(store)}
        ${set("i", add(get("i"), int(TILE_ROWS.length)))}
        (br_if $overRows ${below(get("i"), get("rows"))}))
      ${set("j", add(get("j"), int(TILE_COLUMNS.length)))}
      (br_if $overColumns ${below(get("j"), get("columns"))}))))`;

/** The assembled module, in base64. */
export async function assembleKernel(): Promise<string> {
  const { buffer } = (await wabt()).parseWat("kernel.wat", SOURCE, { simd: true }).toBinary({});
  return Buffer.from(buffer).toString("base64");
}
