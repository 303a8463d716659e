"""Forms, their revisions, and how revisions merge."""
