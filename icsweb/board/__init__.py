"""The command post's views of the records, and the socket that keeps them live."""
