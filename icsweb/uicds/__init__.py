"""Keeps an incident in step with a UICDS or XchangeCore core."""
