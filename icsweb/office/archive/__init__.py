"""An incident's whole record as one zip file."""
