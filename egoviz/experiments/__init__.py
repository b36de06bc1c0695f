"""Scenarios, and sweeps over them."""
