/** Sizes past which input is refused, as in forms/limits.py. */

const MEGABYTE = 1024 * 1024;

export const PASTED_BYTES = MEGABYTE;
export const FORM_BYTES = MEGABYTE;
export const FILE_BYTES = 10 * MEGABYTE;
export const FORM_ROWS = 5_000;
export const NESTING = 4;
export const PARTS = 999;
