"""A sketch's inks and size. frontend/src/catalogue/drawings.ts holds the same."""

INKS = {"black": "#111b27", "red": "#c81e1e", "blue": "#1459c8", "green": "#0f7b3f"}
SKETCH_WIDTH, SKETCH_HEIGHT = 1000, 750
