import { type FileMetaData, parquetMetadata, parquetRead, parquetSchema, type SchemaTree } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { checkColumnCount, checkUnpackedSize, DATA_LIMITS } from "../../limits.js";
import { ReadError } from "../../read-error.js";
import { counted } from "../../wording.js";
import { type Cell, fromSingle, type Grid, type Row, toCell } from "../grid.js";
import { checkPages, type LevelWidths } from "./pages.js";
import { categoriesIn, describeColumn, timeConverter } from "./pandas.js";

/** A column, or a member of a nested one. */
interface Field {
  path: string[];
  isSingle: boolean;
  convert?(value: unknown): unknown;
}

/** The values of one top-level column, in runs that start at the given rows. */
type Chunks = { rowStart: number; columnData: ArrayLike<unknown> }[];

export async function openParquet(bytes: Uint8Array): Promise<Grid> {
  try {
    const file = new Uint8Array(bytes).buffer;
    const metadata = parquetMetadata(file);
    const fields = parquetSchema(metadata).children.flatMap(fieldsOf);
    const names = fields.map(({ path }) => path.join("."));
    const described = names.map((name) => describeColumn(metadata, name));
    for (const [index, field] of fields.entries()) field.convert = timeConverter(described[index]);
    checkLimits(metadata, fields);
    const dictionaries = checkChunks(metadata, bytes);
    const valueLabels = names.map((name, index) => {
      const dictionary = described[index].metadata?.ordered && dictionaries.get(name);
      return dictionary ? categoriesIn(dictionary) : undefined;
    });
    const columns = new Map(fields.map(({ path }): [string, Chunks] => [path[0], []]));
    await parquetRead({ file, metadata, compressors, onChunk: (chunk) => columns.get(chunk.columnName)?.push(chunk) });
    const count = Number(metadata.num_rows);
    for (const chunks of columns.values()) {
      chunks.sort((a, b) => a.rowStart - b.rowStart);
      if (chunks.reduce((total, { columnData }) => total + columnData.length, 0) !== count)
        throw new Error("rows lost");
    }
    return { names, valueLabels, rows: () => rowsOf(fields, columns, count) };
  } catch (error) {
    if (error instanceof ReadError) throw error;
    throw new ReadError(`this Parquet file is cut short, damaged or of a rare kind (${(error as Error).message}).`);
  }
}

function fieldsOf({ element, children, path }: SchemaTree): Field[] {
  const isRecord = children.length > 0 && !element.converted_type && !element.logical_type;
  return isRecord ? children.flatMap(fieldsOf) : [{ path, isSingle: element.type === "FLOAT" }];
}

function checkLimits({ row_groups, num_rows }: FileMetaData, fields: Field[]): void {
  checkColumnCount(fields.length);
  if (row_groups.reduce((total, group) => total + Math.abs(Number(group.num_rows)), 0) !== Number(num_rows))
    throw new Error("rows lost");
  const chunks = row_groups.flatMap(({ columns }) => columns.flatMap(({ meta_data }) => meta_data ?? []));
  checkUnpackedSize(chunks.reduce((total, chunk) => total + Math.abs(Number(chunk.total_uncompressed_size)), 0));
  const values = chunks.reduce((total, chunk) => total + Math.abs(Number(chunk.num_values)), 0);
  if (Math.max(values, Number(num_rows) * fields.length) > DATA_LIMITS.parquetCells) {
    throw new ReadError(
      `there are more than ${counted(DATA_LIMITS.parquetCells, "cell")}. Keep only the columns needed.`,
    );
  }
}

/** hyparquet would meet these faults only after it has started on other columns. Gives the dictionaries of words. */
function checkChunks(metadata: FileMetaData, bytes: Uint8Array): Map<string, Uint8Array> {
  const leaves = new Map<string, LevelWidths>();
  function visit({ element, children, path }: SchemaTree, repeated: number, defined: number): void {
    const own = [
      repeated + Number(element.repetition_type === "REPEATED"),
      defined + Number(element.repetition_type !== "REQUIRED"),
    ];
    if (children.length === 0) leaves.set(path.join("."), own.map((most) => 32 - Math.clz32(most)) as LevelWidths);
    for (const child of children) visit(child, own[0], own[1]);
  }
  for (const tree of parquetSchema(metadata).children) visit(tree, 0, 0);
  const dictionaries = new Map<string, Uint8Array>();
  for (const { meta_data: chunk } of metadata.row_groups.flatMap(({ columns }) => columns)) {
    const name = String(chunk?.path_in_schema.join("."));
    const widths = leaves.get(name);
    if (!chunk || !widths) throw new Error("a column is lost");
    const dictionary = checkPages(bytes, chunk, widths);
    if (dictionary && chunk.type === "BYTE_ARRAY" && !dictionaries.has(name)) dictionaries.set(name, dictionary);
  }
  return dictionaries;
}

function* rowsOf(fields: Field[], columns: Map<string, Chunks>, count: number): Generator<Row> {
  const cursors = fields.map((field) => cellsOf(field, columns.get(field.path[0]) ?? []));
  for (let line = 1; line <= count; line++) yield { line, cells: cursors.map((cursor) => cursor.next().value) };
}

function* cellsOf({ path, isSingle, convert }: Field, chunks: Chunks): Generator<Cell> {
  const members = path.slice(1);
  for (const { columnData } of chunks) {
    for (let row = 0; row < columnData.length; row++) {
      const value = members.reduce((outer, key) => (outer as Record<string, unknown> | null)?.[key], columnData[row]);
      yield toCell(isSingle && typeof value === "number" ? fromSingle(value) : convert?.(value));
    }
  }
}
