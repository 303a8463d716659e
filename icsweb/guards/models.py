from django.db import models


class Tally(models.Model):
    """The wrong guesses from one source, kept as the time by which all are forgiven."""

    # A keyed hash: people type their password where the user name goes.
    key = models.CharField(max_length=64, primary_key=True)
    until = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key
