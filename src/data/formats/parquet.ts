import { type FileMetaData, parquetMetadata, parquetRead, parquetSchema, type SchemaTree } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { checkColumnCount, checkUnpackedSize, DATA_LIMITS } from "../limits.js";
import { ReadError } from "../read-error.js";
import { counted } from "../wording.js";
import { type Cell, fromSingle, type Grid, type Row, toCell } from "./grid.js";

/** A column, or a member of a nested one. */
interface Field {
  path: string[];
  isSingle: boolean;
}

/** The values of one top-level column, in runs that start at the given rows. */
type Chunks = { rowStart: number; columnData: ArrayLike<unknown> }[];

export async function openParquet(bytes: Uint8Array): Promise<Grid> {
  try {
    const file = new Uint8Array(bytes).buffer;
    const metadata = parquetMetadata(file);
    const fields = parquetSchema(metadata).children.flatMap(fieldsOf);
    checkLimits(metadata, fields);
    checkChunks(metadata, file.byteLength);
    const columns = new Map(fields.map(({ path }): [string, Chunks] => [path[0], []]));
    await parquetRead({ file, metadata, compressors, onChunk: (chunk) => columns.get(chunk.columnName)?.push(chunk) });
    const count = Number(metadata.num_rows);
    for (const chunks of columns.values()) {
      chunks.sort((a, b) => a.rowStart - b.rowStart);
      if (chunks.reduce((total, { columnData }) => total + columnData.length, 0) !== count)
        throw new Error("rows lost");
    }
    return { names: fields.map(({ path }) => path.join(".")), rows: () => rowsOf(fields, columns, count) };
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
  const chunks = row_groups.flatMap(({ columns }) => columns.flatMap(({ meta_data }) => meta_data ?? []));
  checkUnpackedSize(chunks.reduce((total, chunk) => total + Number(chunk.total_uncompressed_size), 0));
  const values = chunks.reduce((total, chunk) => total + Number(chunk.num_values), 0);
  if (Math.max(values, Number(num_rows) * fields.length) > DATA_LIMITS.parquetCells) {
    throw new ReadError(
      `there are more than ${counted(DATA_LIMITS.parquetCells, "cell")}. Keep only the columns needed.`,
    );
  }
}

/** hyparquet meets these faults only after it has started on other columns, whose failures then go unhandled. */
function checkChunks(metadata: FileMetaData, size: number): void {
  const leavesOf = (tree: SchemaTree): string[] =>
    tree.children.length > 0 ? tree.children.flatMap(leavesOf) : [tree.path.join()];
  const leaves = new Set(leavesOf(parquetSchema(metadata)));
  for (const { meta_data: chunk } of metadata.row_groups.flatMap(({ columns }) => columns)) {
    const start = Number(chunk?.dictionary_page_offset || chunk?.data_page_offset);
    const end = start + Number(chunk?.total_compressed_size);
    if (!leaves.has(String(chunk?.path_in_schema)) || !(start >= 0 && start <= end && end <= size))
      throw new Error("a column is lost");
  }
}

function* rowsOf(fields: Field[], columns: Map<string, Chunks>, count: number): Generator<Row> {
  const cursors = fields.map((field) => cellsOf(field, columns.get(field.path[0]) ?? []));
  for (let line = 1; line <= count; line++) yield { line, cells: cursors.map((cursor) => cursor.next().value) };
}

function* cellsOf({ path, isSingle }: Field, chunks: Chunks): Generator<Cell> {
  const members = path.slice(1);
  for (const { columnData } of chunks) {
    for (let row = 0; row < columnData.length; row++) {
      const value = members.reduce((outer, key) => (outer as Record<string, unknown> | null)?.[key], columnData[row]);
      yield toCell(isSingle && typeof value === "number" ? fromSingle(value) : value);
    }
  }
}
