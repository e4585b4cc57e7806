import * as z from "zod";

export const ISO_DATE_ERROR = "expected an ISO date such as 2024-03-01 or 2024-03-01T13:00Z";

export const isoDate = z.union(
  [z.iso.date(), z.iso.datetime({ offset: true }), z.iso.datetime({ offset: true, precision: -1 })],
  {
    error: ISO_DATE_ERROR,
  },
);
