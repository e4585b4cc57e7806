// The values that reading options can take. They stand apart so that `--help` lists them without loading a reader.

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export const DECIMAL_MARKS = ["point", "comma"] as const;
export const TABLE_VALUES = ["counts", "shares"] as const;
export const MISSING_LEVELS = ["skip", "zero"] as const;
export const NON_ANSWER_RULES = ["drop", "keep"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
