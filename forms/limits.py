"""Sizes past which input is refused. frontend/src/catalogue/limits.ts holds the same."""

MEGABYTE = 1024 * 1024

PASTED_BYTES = MEGABYTE
FORM_BYTES = MEGABYTE
FORM_ROWS = 5_000
FILE_BYTES = 10 * MEGABYTE
NESTING = 4
PARTS = 999
SYNC_ENTRIES = 500
# The server alone checks this.
REQUEST_BYTES = 16 * MEGABYTE
