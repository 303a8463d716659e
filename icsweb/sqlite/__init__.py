"""Django's SQLite backend, made to keep a few connections open while it serves."""
