"""Incidents and positioned forms as KML, GeoRSS and GeoJSON."""
