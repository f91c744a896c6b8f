"""Outbreaks that follow contacts in time order."""
