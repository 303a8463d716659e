"""Incidents, their operational periods, and who belongs to them."""
