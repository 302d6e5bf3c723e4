"""Repairs a plan: finds an allowed allocation within a given ratio that moves few of its chores."""
