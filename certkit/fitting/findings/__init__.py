"""Threats updated from service findings."""
